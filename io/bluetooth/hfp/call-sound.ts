import type { Writable } from 'node:stream';

import type { Clock } from '../../../actors/kernel/clock.js';
import { notice, type Notice } from '../../../machines/kernel/events.js';
import { type GainTarget, MAX_GAIN } from '../../../protocols/bluetooth/hfp/features.js';
import { RING_RATE, ringTone, voiceScaler } from '../../../protocols/bluetooth/hfp/voice.js';
import { type AlsaOptions, AlsaStream } from './alsa-stream.js';

/** ALSA device names. */
export type SoundDevices = Record<GainTarget, string>;

/** The car's end of a call: its speaker and its microphone, each open only while it is needed. */
export class CallSound {
  gains: Record<GainTarget, number> = { speaker: MAX_GAIN, microphone: MAX_GAIN };

  readonly #streams = new Map<GainTarget, AlsaStream>();
  #scale = voiceScaler();

  constructor(
    private readonly clock: Clock,
    private readonly devices: SoundDevices,
    private readonly tell: (notice: Notice) => void,
  ) {}

  openSpeaker(sampleRate: number): void {
    this.#scale = voiceScaler();
    this.#open('speaker', { program: 'aplay', sampleRate });
  }

  play(samples: Uint8Array): void {
    this.#streams.get('speaker')?.write(this.#scale(samples, this.gains.speaker));
  }

  openMicrophone(sampleRate: number, toPhone: Writable): void {
    const scale = voiceScaler();
    const onData = (samples: Buffer): void => {
      const scaled = scale(samples, this.gains.microphone);
      if (toPhone.writable && !toPhone.writableNeedDrain) toPhone.write(scaled);
    };
    this.#open('microphone', { program: 'arecord', sampleRate, onData });
  }

  ring(): void {
    this.openSpeaker(RING_RATE);
    this.play(ringTone());
    this.#streams.get('speaker')?.end();
  }

  close(): void {
    for (const stream of this.#streams.values()) stream.stop();
    this.#streams.clear();
  }

  #open(target: GainTarget, options: Omit<AlsaOptions, 'device' | 'onFault'>): void {
    const device = this.devices[target];
    const onFault = (cause: string): void =>
      this.tell(
        notice(
          'error',
          `A call's ${target} "${device}" failed: ${cause}; check telephone.${target}`,
        ),
      );
    this.#streams.get(target)?.stop();
    this.#streams.set(target, new AlsaStream(this.clock, { ...options, device, onFault }));
  }
}
