import { MacHeader } from '../mac-header.js';
import { type Span, spanOf } from '../span.js';

/** A whole MPDU without its FCS. */
export interface SealedFrame extends Span {
  readonly header: MacHeader;
}

export function sealedFrameOf(mpdu: Buffer, header = new MacHeader(mpdu)): SealedFrame {
  const { view, start, end } = spanOf(mpdu);
  return { bytes: mpdu, view, start, end, header };
}

/** One cipher under one key. */
export interface FrameCipher {
  /** The body without IV, ICV and MIC, or undefined if it fails its check. Michael stays on. */
  open(mpdu: Buffer, header: MacHeader): Buffer | undefined;
  /** Everything that follows the MAC header of a protected frame. */
  seal(headerBytes: Buffer, body: Buffer, packetNumber: number, keyId: number): Buffer;
  /** Undefined for WEP, which has none. */
  packetNumber(frame: SealedFrame): number | undefined;
}

/** In every cipher's header, the fourth byte holds the key id and the Extended IV bit. */
export const KEY_BYTE = 3;
export const KEY_ID_SHIFT = 6;
const EXTENDED_IV = 0x20;
export const EXTENDED_IV_LENGTH = 8;

/** Builds the 8-byte header of TKIP, CCMP and GCMP, which differ in the first three bytes. */
export function extendedIv(start: readonly number[], packetNumber: number, keyId: number): Buffer {
  const iv = Buffer.alloc(EXTENDED_IV_LENGTH);
  iv.set([...start, EXTENDED_IV | (keyId << KEY_ID_SHIFT)]);
  iv.writeUInt32LE(Math.floor(packetNumber / 0x10000), 4);
  return iv;
}

function keyByteOf({ bytes, start, end, header }: SealedFrame): number {
  const at = start + header.length + KEY_BYTE;
  return at < end ? (bytes[at] ?? 0) : 0;
}

export function keyIdOf(frame: SealedFrame): number {
  return keyByteOf(frame) >> KEY_ID_SHIFT;
}

/** False for WEP. */
export function usesExtendedIv(frame: SealedFrame): boolean {
  return (keyByteOf(frame) & EXTENDED_IV) !== 0;
}
