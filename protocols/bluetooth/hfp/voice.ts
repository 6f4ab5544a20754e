import { MAX_GAIN } from './features.js';

export const RING_RATE = 8_000;
const DECIBELS_A_STEP = 2;

/** The top level leaves the sound as it is, and 0 silences it. */
export function gainFactor(level: number): number {
  return level === 0 ? 0 : 10 ** (((level - MAX_GAIN) * DECIBELS_A_STEP) / 20);
}

/** Scales 16-bit samples. The function keeps half a sample for the next chunk. */
export function voiceScaler(): (chunk: Uint8Array, level: number) => Uint8Array {
  let kept: Uint8Array = new Uint8Array();
  return (chunk, level) => {
    const bytes = Buffer.concat([kept, chunk]);
    const length = bytes.length & ~1;
    const factor = gainFactor(level);
    for (let at = 0; at < length; at += 2) {
      bytes.writeInt16LE(Math.round(bytes.readInt16LE(at) * factor), at);
    }
    kept = bytes.subarray(length);
    return bytes.subarray(0, length);
  };
}

/** One second of a two-tone ring, as 16-bit samples at `RING_RATE`. */
export function ringTone(): Uint8Array {
  const bytes = Buffer.alloc(RING_RATE * 2);
  for (let sample = 0; sample < RING_RATE; sample++) {
    const seconds = sample / RING_RATE;
    // Both pitches fit a whole number of waves into each twentieth of a second, so nothing clicks.
    const pitch = Math.floor(seconds * 20) % 2 === 0 ? 800 : 1_000;
    bytes.writeInt16LE(Math.round(8_000 * Math.sin(2 * Math.PI * pitch * seconds)), sample * 2);
  }
  return bytes;
}
