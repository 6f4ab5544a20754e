import { MAX_GAIN, type VoiceCodec } from './features.js';

/** A call's sound is mono, and is handled in frames of this length, as the echo canceller needs. */
export const FRAME_MS = 10;
export const VOICE_RATES: Record<VoiceCodec, number> = { cvsd: 8_000, msbc: 16_000, lc3: 32_000 };
export const RING_RATE = 8_000;
const DECIBELS_A_STEP = 2;
/** Root mean square, 40 dB below full scale: above a codec's idle noise, and below quiet speech. */
const LOUD_LEVEL = 330;
/** Longer than the click with which a link may begin. */
const ONSET_FRAMES = 50 / FRAME_MS;
/** Longer than a pause between two sentences. */
const HANGOVER_FRAMES = 2_000 / FRAME_MS;

export function frameLength(sampleRate: number): number {
  return (sampleRate * FRAME_MS) / 1_000;
}

/** Cuts 16-bit sound into frames. The function keeps what is left of a chunk for the next. */
export function frameSplitter(sampleRate: number): (chunk: Uint8Array) => Int16Array[] {
  const frameBytes = frameLength(sampleRate) * Int16Array.BYTES_PER_ELEMENT;
  let kept: Uint8Array = new Uint8Array();
  return (chunk) => {
    const bytes = Buffer.concat([kept, chunk]);
    const count = Math.floor(bytes.length / frameBytes);
    kept = bytes.subarray(count * frameBytes);
    // Each has a buffer of its own, or sending it to a worker would copy the whole chunk.
    return Array.from({ length: count }, (_, index) => {
      const frame = new Uint8Array(bytes.subarray(index * frameBytes, (index + 1) * frameBytes));
      return new Int16Array(frame.buffer);
    });
  };
}

/** The top level leaves the sound as it is, and 0 silences it. */
function gainFactor(level: number): number {
  return level === 0 ? 0 : 10 ** (((level - MAX_GAIN) * DECIBELS_A_STEP) / 20);
}

export function atGain(samples: Int16Array, level: number): Int16Array {
  const factor = gainFactor(level);
  return samples.map((sample) => Math.round(sample * factor));
}

function isLoud(frame: Int16Array): boolean {
  const energy = frame.reduce((sum, sample) => sum + sample * sample, 0);
  return energy > LOUD_LEVEL ** 2 * frame.length;
}

/** The function takes a link's frames, and says whether there is sound in it. */
export function activityDetector(): (frames: Int16Array[]) => boolean {
  let [loudRun, hangover] = [0, 0];
  return (frames) => {
    for (const frame of frames) {
      loudRun = isLoud(frame) ? loudRun + 1 : 0;
      hangover = loudRun >= ONSET_FRAMES ? HANGOVER_FRAMES : Math.max(hangover - 1, 0);
    }
    return hangover > 0;
  };
}

/** One second of a two-tone ring, at `RING_RATE`. */
export function ringTone(): Int16Array {
  return Int16Array.from({ length: RING_RATE }, (_, sample) => {
    const seconds = sample / RING_RATE;
    // Both pitches fit a whole number of waves into each twentieth of a second, so nothing clicks.
    const pitch = Math.floor(seconds * 20) % 2 === 0 ? 800 : 1_000;
    return Math.round(8_000 * Math.sin(2 * Math.PI * pitch * seconds));
  });
}

export function bytesOf({ buffer, byteOffset, byteLength }: Int16Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
