/** A whole frame as on the wire: source, length, destination, command, data, checksum. */
export type Frame = Uint8Array;

/** The length byte counts what follows it: destination, command, data and checksum. */
export const MIN_LENGTH = 0x03;
export const MAX_LENGTH = 0x40;

/** BMW specifies 32 data bytes, and a graphics stage can crash on a longer frame. */
export const MAX_SENT_DATA = 32;

/** A frame without its length and checksum. */
export interface FrameParts {
  src: number;
  dst: number;
  command: number;
  data: readonly number[];
}

export function checksum(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum ^= byte;
  return sum;
}

/** Adds the length and the checksum. Throws a `RangeError` for what is not safe to send. */
export function encodeFrame({ src, dst, command, data }: FrameParts): Frame {
  if (data.length > MAX_SENT_DATA) {
    throw new RangeError(`a frame carries at most ${MAX_SENT_DATA} data bytes, not ${data.length}`);
  }
  const bytes = [src, data.length + MIN_LENGTH, dst, command, ...data];
  const wrong = bytes.findIndex((byte) => byte !== (byte & 0xff));
  if (wrong >= 0) throw new RangeError(`${String(bytes[wrong])} does not fit in a byte`);
  return Uint8Array.of(...bytes, checksum(bytes));
}

export function splitFrame(frame: Frame): FrameParts {
  const data: number[] = [];
  for (let index = 4; index < frame.length - 1; index++) data.push(frame[index] ?? 0);
  return { src: frame[0] ?? 0, dst: frame[2] ?? 0, command: frame[3] ?? 0, data };
}

/** Whether the bytes are exactly one frame, with the right length and checksum. */
export function isFrame(bytes: Uint8Array): boolean {
  const length = bytes.length - 2;
  return (
    length >= MIN_LENGTH && length <= MAX_LENGTH && bytes[1] === length && checksum(bytes) === 0
  );
}
