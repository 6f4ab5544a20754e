import { Worker } from 'node:worker_threads';

import { type BackOff, backOffDelay } from '../../../machines/kernel/back-off.js';
import { notice, type Notice } from '../../../machines/kernel/events.js';
import { FRAME_MS } from '../../../protocols/bluetooth/hfp/voice.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import type { FromEchoWorker, ToEchoWorker } from './messages.js';

/** Counted in the microphone's frames. It leaves room for the burst that follows a stall of the daemon. */
export const MAX_OWED_MS = 240;
const LOADING_LIMIT_MS = 10_000;
const REST: BackOff = { firstMs: 2_000, longestMs: 64_000 };

/** The bundle puts the worker's file beside this one. */
export function startEchoWorker(sampleRate: number): Worker {
  return new Worker(new URL('echo-worker.js', import.meta.url), { workerData: sampleRate });
}

/** Passes the microphone's frames through the echo worker, or past it while that cannot take them. */
export class EchoCanceller {
  #worker: Worker | undefined;
  #state: 'loading' | 'cancelling' | 'resting' | 'ended' = 'loading';
  #msInState = 0;
  #owedMs = 0;
  #timesBehind = 0;

  constructor(
    start: () => Worker,
    private readonly send: (frames: Int16Array[]) => void,
    private readonly tell: (notice: Notice) => void,
  ) {
    try {
      this.#worker = start()
        .on('message', (message: FromEchoWorker) => this.#hear(message))
        .on('error', (error) => this.#giveUp(messageOf(error)))
        .on('exit', () => this.#giveUp('its worker has ended'));
      this.#worker.unref();
    } catch (error) {
      this.#giveUp(messageOf(error));
    }
  }

  /** Frames on their way to the speaker. */
  played(frames: Int16Array[]): void {
    if (this.#state === 'cancelling') this.#post({ from: 'phone', frames });
  }

  clean(frames: Int16Array[]): void {
    this.#msInState += frames.length * FRAME_MS;
    this.#review();
    if (this.#state !== 'cancelling') return this.send(frames);
    this.#owedMs += frames.length * FRAME_MS;
    this.#post({ from: 'microphone', frames });
  }

  close(): void {
    // One that is keeping up is asked to end, so that it frees the denoiser's memory.
    if (this.#state === 'cancelling') this.#worker?.postMessage(null);
    else void this.#worker?.terminate();
    this.#state = 'ended';
  }

  #review(): void {
    const hasRested = this.#owedMs === 0 && this.#msInState > backOffDelay(this.#timesBehind, REST);
    if (this.#state === 'resting' && hasRested) this.#enter('cancelling');
    if (this.#state === 'loading' && this.#msInState > LOADING_LIMIT_MS)
      this.#giveUp('it did not load');
    if (this.#state !== 'cancelling' || this.#owedMs < MAX_OWED_MS) return;
    this.#enter('resting');
    if (++this.#timesBehind > 1) return;
    this.tell(
      notice('warn', 'Echo cancellation fell behind, so the call goes on without it for a while'),
    );
  }

  #hear(message: FromEchoWorker): void {
    if (this.#state === 'ended') return;
    if ('cleaned' in message) {
      this.#owedMs -= message.cleaned.length * FRAME_MS;
      if (this.#state === 'cancelling') this.send(message.cleaned);
      return;
    }
    this.#enter('cancelling');
    const noise = message.removesNoise
      ? 'and road noise'
      : 'but no road noise (libspeexdsp1 does that)';
    this.tell(notice('debug', `The call's echo is being removed, ${noise}`));
  }

  #giveUp(cause: string): void {
    if (this.#state === 'ended') return;
    this.close();
    this.tell(notice('warn', `Echo cancellation failed, so the call goes on without it: ${cause}`));
  }

  #enter(state: 'cancelling' | 'resting'): void {
    this.#state = state;
    this.#msInState = 0;
  }

  #post(message: ToEchoWorker): void {
    this.#worker?.postMessage(message);
  }
}
