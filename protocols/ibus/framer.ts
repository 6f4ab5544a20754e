import { type Frame, MAX_LENGTH, MIN_LENGTH } from './frame.js';

/** After this much silence the rest of a frame is not coming. USB adapters hold bytes for 16 ms. */
export const RESCAN_AFTER_MS = 30;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** The frames found in some bytes, and the bytes left over. */
export interface Framing {
  /** Views of the chunk, so do not write to it afterwards. */
  frames: Frame[];
  /** What may yet become a frame; under 66 bytes. Pass it to the next step. */
  pending: Uint8Array;
  /** How many bytes belonged to no frame. */
  skipped: number;
}

/** One step of the framer. However the bytes are cut into chunks, the frames are the same. */
export function readFrames(pending: Uint8Array, chunk: Uint8Array): Framing {
  if (pending.length === 0) return scan(chunk, true);
  const joined = new Uint8Array(pending.length + chunk.length);
  joined.set(pending);
  joined.set(chunk, pending.length);
  return scan(joined, true);
}

/** For silence or the end of input: finds the frames that wait behind a false length byte. */
export function flushFrames(pending: Uint8Array): Framing {
  return scan(pending, false);
}

/** There is no start marker, so whatever fails the length or the checksum costs one byte. */
function scan(bytes: Uint8Array, moreMayCome: boolean): Framing {
  const { buffer, byteOffset, length: size } = bytes;
  const frames: Frame[] = [];
  let skipped = 0;
  let start = 0;
  while (start < size) {
    const length = bytes[start + 1] ?? MIN_LENGTH;
    const end = start + length + 2;
    if (length >= MIN_LENGTH && length <= MAX_LENGTH) {
      if (end > size && moreMayCome) break;
      if (end <= size && xorOf(bytes, start, end) === 0) {
        frames.push(new Uint8Array(buffer, byteOffset + start, length + 2));
        start = end;
        continue;
      }
    }
    skipped++;
    start++;
  }
  const pending = start < size ? new Uint8Array(bytes.subarray(start)) : NO_BYTES;
  return { frames, pending, skipped };
}

function xorOf(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let index = start; index < end; index++) sum ^= bytes[index] ?? 0;
  return sum;
}
