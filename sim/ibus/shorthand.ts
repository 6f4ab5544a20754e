import { checksum, type Frame, MAX_LENGTH, MIN_LENGTH } from '../../protocols/ibus/frame.js';
import { fromHex, hexByte } from '../../protocols/kernel/hex.js';

/** Hex pairs and "quoted text", which has one byte for each character. */
export function bytesOf(text: string): number[] {
  const pieces = text.split('"');
  if (pieces.length % 2 === 0) throw new SyntaxError(`A quote is not closed in: ${text}`);
  return pieces.flatMap((piece, index) => {
    if (index % 2 === 0) return [...fromHex(piece)];
    const wide = /[^\0-\xff]/u.exec(piece);
    if (wide) throw new SyntaxError(`"${wide[0]}" does not fit in a byte: use toDisplayText`);
    return Array.from(piece, (character) => character.charCodeAt(0));
  });
}

/**
 * Completes a frame: `68 18 01`, `68 03 18 01` and `68 03 18 01 72` are the same. The second byte
 * is taken for the length whenever it would be the right one.
 */
export function frameOf(text: string): Frame {
  const bytes = bytesOf(text);
  const [src = 0, second = 0] = bytes;
  const isLength = (length: number): boolean => second === length && length >= MIN_LENGTH;
  if (isLength(bytes.length - 2)) {
    const right = checksum(bytes.slice(0, -1));
    if (right === bytes.at(-1)) return Uint8Array.from(bytes);
    throw new SyntaxError(`The checksum of ${text} must be ${hexByte(right)}, or be left out`);
  }
  const body = bytes.slice(isLength(bytes.length - 1) ? 2 : 1);
  const length = body.length + 1;
  if (length < MIN_LENGTH || length > MAX_LENGTH) {
    const fault = length < MIN_LENGTH ? 'short' : 'long';
    throw new SyntaxError(
      `"${text}" is too ${fault} for a frame: give source, destination, command and data, as in 68 18 01`,
    );
  }
  return Uint8Array.of(src, length, ...body, checksum([src, length, ...body]));
}

/** Whether a frame starts with these bytes, written with or without its length. */
export function startsWith(frame: Frame, start: readonly number[]): boolean {
  const withoutLength = frame.subarray(0, -1).filter((_, index) => index !== 1);
  return [frame, withoutLength].some((form) => start.every((byte, index) => form[index] === byte));
}
