import koffi from 'koffi';

import { frameLength } from '../../../protocols/bluetooth/hfp/voice.js';

export interface Denoiser {
  /** Changes the frame in place. */
  run(frame: Int16Array): void;
  free(): void;
}

function loadLibrary(): ReturnType<typeof koffi.load> | undefined {
  try {
    return koffi.load('libspeexdsp.so.1');
  } catch {
    return undefined;
  }
}

/** Takes steady noise, such as the road's, out of speech. Undefined where libspeexdsp is not installed. */
export function speexDenoiser(sampleRate: number): Denoiser | undefined {
  const library = loadLibrary();
  if (!library) return undefined;
  const declare = (prototype: string) => library.func(prototype) as (...args: unknown[]) => unknown;
  const create = declare('void *speex_preprocess_state_init(int, int)');
  const run = declare('int speex_preprocess_run(void *, int16_t *)');
  const destroy = declare('void speex_preprocess_state_destroy(void *)');
  const state = create(frameLength(sampleRate), sampleRate);
  return { run: (frame) => void run(state, frame), free: () => void destroy(state) };
}
