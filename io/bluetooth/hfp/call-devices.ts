import type { Worker } from 'node:worker_threads';

import type { Clock } from '../../../actors/kernel/clock.js';
import { notice, type Notice } from '../../../machines/kernel/events.js';
import { type GainTarget, MAX_GAIN } from '../../../protocols/bluetooth/hfp/features.js';
import { atGain, RING_RATE, ringTone } from '../../../protocols/bluetooth/hfp/voice.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import type { SoundCard } from '../../kernel/sound-card.js';
import { EchoCanceller } from '../echo/echo-canceller.js';
import { playClip, playLive, record } from './alsa-programs.js';
import { keepOpen } from './keep-open.js';
import { MAX_BURST_FRAMES, type SoundPipe } from './sound-pipe.js';

export interface CallDeviceOptions {
  /** ALSA device names. */
  speaker: string;
  microphone: string;
  card: SoundCard;
  /** Without it, no echo is cancelled. */
  startEchoWorker?: (sampleRate: number) => Worker;
}

/** The way to the phone, for as long as its codec stays the same. */
export interface Uplink {
  sampleRate: number;
  /** Returns the function that sends frames until the signal is aborted. */
  open(signal: AbortSignal): (frames: Int16Array[]) => void;
}

/** The car's end of a call: its speaker and its microphone, each open only while it is wanted. */
export class CallDevices {
  gains: Record<GainTarget, number> = { speaker: MAX_GAIN, microphone: MAX_GAIN };

  #wanted: Record<GainTarget, boolean> = { speaker: false, microphone: false };
  #uplink: Uplink | undefined;
  readonly #closers = new Map<GainTarget | 'ring', () => void>();
  #toSpeaker: SoundPipe | undefined;
  #canceller: EchoCanceller | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly options: CallDeviceOptions,
    private readonly tell: (notice: Notice) => void,
  ) {}

  want(wanted: Record<GainTarget, boolean>): void {
    this.#wanted = wanted;
    this.#update();
  }

  connect(uplink: Uplink | undefined): void {
    for (const use of this.#closers.keys()) this.#close(use);
    this.#uplink = uplink;
    this.#update();
  }

  play(frames: Int16Array[]): void {
    const played = this.#toSpeaker?.write(frames.map((frame) => atGain(frame, this.gains.speaker)));
    if (played) this.#canceller?.played(played);
  }

  ring(): void {
    if (this.#closers.has('speaker')) return;
    const { card, speaker: device } = this.options;
    const play = (signal: AbortSignal): Promise<void> =>
      playClip(
        { device, sampleRate: RING_RATE, signal },
        atGain(ringTone(), this.gains.speaker),
      ).catch((error: unknown) => this.#report('speaker', messageOf(error)));
    this.#close('ring');
    this.#closers.set('ring', card.claim('call', play));
  }

  #update(): void {
    for (const target of ['speaker', 'microphone'] as const) {
      if (!this.#wanted[target]) this.#close(target);
      else if (this.#uplink && !this.#closers.has(target)) {
        const close =
          target === 'speaker'
            ? this.#openSpeaker(this.#uplink)
            : this.#openMicrophone(this.#uplink);
        this.#closers.set(target, close);
      }
    }
  }

  #close(use: GainTarget | 'ring'): void {
    this.#closers.get(use)?.();
    this.#closers.delete(use);
  }

  #openSpeaker({ sampleRate }: Uplink): () => void {
    const { card, speaker: device } = this.options;
    this.#close('ring');
    return card.claim('call', (signal) =>
      this.#keep('speaker', signal, () =>
        playLive({ device, sampleRate, signal }, (pipe) => (this.#toSpeaker = pipe)),
      ),
    );
  }

  #openMicrophone(uplink: Uplink): () => void {
    const { microphone: device, startEchoWorker } = this.options;
    const { sampleRate } = uplink;
    const closing = new AbortController();
    const { signal } = closing;
    const toPhone = uplink.open(signal);
    const send = (frames: Int16Array[]): void =>
      toPhone(frames.map((frame) => atGain(frame, this.gains.microphone)));
    const canceller = (this.#canceller =
      startEchoWorker && new EchoCanceller(() => startEchoWorker(sampleRate), send, this.tell));
    void this.#keep('microphone', signal, () =>
      record({ device, sampleRate, signal }, (frames) => {
        // After a stall of the daemon, the rest would only be cleaned to be dropped.
        const newest = frames.slice(-MAX_BURST_FRAMES);
        if (canceller) canceller.clean(newest);
        else send(newest);
      }),
    );
    return () => {
      closing.abort();
      canceller?.close();
      this.#canceller = undefined;
    };
  }

  #keep(target: GainTarget, signal: AbortSignal, use: () => Promise<void>): Promise<void> {
    return keepOpen(
      { clock: this.clock, signal, onFault: (cause) => this.#report(target, cause) },
      use,
    );
  }

  #report(target: GainTarget, cause: string): void {
    const device = this.options[target];
    this.tell(
      notice('error', `A call's ${target} "${device}" failed: ${cause}; check telephone.${target}`),
    );
  }
}
