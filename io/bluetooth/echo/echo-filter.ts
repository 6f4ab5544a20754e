import loadAec3 from '@ennuicastr/webrtcaec3.js';

import { frameLength } from '../../../protocols/bluetooth/hfp/voice.js';
import { speexDenoiser } from './speex-denoiser.js';

/** AEC3 works at no lower rate, and converts 8 kHz itself. */
const LOWEST_INNER_RATE = 16_000;
const FULL_SCALE = 32_768;

/** Takes frames of both directions in the order of their arrival, and finds the echo's delay itself. */
export interface EchoFilter {
  /** False where libspeexdsp is not installed. */
  readonly removesNoise: boolean;
  /** A frame on its way to the speaker. */
  played(frame: Int16Array): void;
  /** A frame from the microphone, without the speaker's echo. */
  clean(frame: Int16Array): Int16Array;
  free(): void;
}

/**
 * WebRTC's AEC3, and then Speex's denoiser, for one call. The daemon runs it only in a worker: the
 * package installs process-wide handlers that rethrow.
 */
export async function createEchoFilter(sampleRate: number): Promise<EchoFilter> {
  const { AEC3 } = await loadAec3();
  const canceller = new AEC3(Math.max(sampleRate, LOWEST_INNER_RATE), 1, 1);
  const denoiser = speexDenoiser(sampleRate);
  const input = new Float32Array(frameLength(sampleRate));
  const output = new Float32Array(input.length);

  function scaled(frame: Int16Array): Float32Array[] {
    frame.forEach((sample, at) => (input[at] = sample / FULL_SCALE));
    return [input];
  }

  return {
    removesNoise: denoiser !== undefined,
    played: (frame) => canceller.analyze(scaled(frame), { sampleRateIn: sampleRate }),
    clean(frame) {
      const rates = { sampleRateIn: sampleRate, sampleRateOut: sampleRate };
      canceller.process([output], scaled(frame), rates);
      const cleaned = new Int16Array(output.length);
      output.forEach((value, at) => {
        cleaned[at] = Math.min(
          Math.max(Math.round(value * FULL_SCALE), -FULL_SCALE),
          FULL_SCALE - 1,
        );
      });
      denoiser?.run(cleaned);
      return cleaned;
    },
    free() {
      canceller.free();
      denoiser?.free();
    },
  };
}
