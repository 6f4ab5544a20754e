import { isKnownAddress } from '../address.js';
import { checksum, type Frame, MAX_LENGTH } from '../frame.js';
import { decodeMessage } from '../message.js';

/** Any bytes pass the checksum now and then, but hardly ever as a real message of real modules. */
export function isCredible(frame: Frame): boolean {
  const { src, dst, type } = decodeMessage(frame);
  return src !== dst && isKnownAddress(src) && isKnownAddress(dst) && type !== 'unknown';
}

/**
 * What bytes that are no frame seem to be: a message that was logged without its checksum, and
 * perhaps without its length, or a frame with a wrong byte.
 */
export function faultOf(bytes: Uint8Array): 'noChecksum' | 'damaged' | undefined {
  if (bytes.length > MAX_LENGTH + 2 || !isKnownAddress(bytes[0] ?? 0)) return undefined;
  const [src = 0, second = 0, ...rest] = bytes;
  const isCredibleWith = (body: number[]): boolean => {
    const unchecked = [src, body.length + 1, ...body];
    return body.length >= 2 && isCredible(Uint8Array.of(...unchecked, checksum(unchecked)));
  };
  if (second === rest.length && isCredibleWith(rest.slice(0, -1))) return 'damaged';
  if (second === rest.length + 1 && isCredibleWith(rest)) return 'noChecksum';
  return isCredibleWith([second, ...rest]) ? 'noChecksum' : undefined;
}

/** One credible frame may be chance only among more stray bytes than this. */
const STRAY_BYTES_PER_CREDIBLE_FRAME = 250;
const SURE_CREDIBLE_FRAMES = 3;
/** Of the frames that chance makes, about one in a hundred is credible. */
const FRAMES_PER_CREDIBLE_FRAME = 10;

export const sizeOf = (frames: readonly Frame[]): number =>
  frames.reduce((sum, { length }) => sum + length, 0);

/** Whether these frames, found among that many other bytes, are more than chance would give. */
export function isBeyondChance(frames: readonly Frame[], skippedBytes: number): boolean {
  if (sizeOf(frames) > skippedBytes) return true;
  const credible = frames.filter(isCredible).length;
  if (credible * FRAMES_PER_CREDIBLE_FRAME < frames.length) return false;
  return (
    credible >= SURE_CREDIBLE_FRAMES || credible * STRAY_BYTES_PER_CREDIBLE_FRAME > skippedBytes
  );
}
