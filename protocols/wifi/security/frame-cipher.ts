import type { MacHeader } from '../mac-header.js';

export interface SealedFrame {
  mpdu: Buffer;
  header: MacHeader;
}

/** One cipher under one key. */
export interface FrameCipher {
  /** The body without IV, ICV and MIC, or undefined if it fails its check. Michael stays on. */
  open(mpdu: Buffer, header: MacHeader): Buffer | undefined;
  /** The same for many frames, where a cipher is quicker that way. */
  openAll?:
    ((frames: readonly SealedFrame[], workArea: Buffer) => (Buffer | undefined)[]) | undefined;
  /** Everything that follows the MAC header of a protected frame. */
  seal(headerBytes: Buffer, body: Buffer, packetNumber: number, keyId: number): Buffer;
  /** Undefined for WEP, which has none. */
  packetNumber(mpdu: Buffer, header: MacHeader): number | undefined;
}

/** In every cipher's header, the fourth byte holds the key id and the Extended IV bit. */
export const KEY_BYTE = 3;
export const KEY_ID_SHIFT = 6;
export const EXTENDED_IV = 0x20;
export const EXTENDED_IV_LENGTH = 8;

/** Builds the 8-byte header of TKIP, CCMP and GCMP, which differ in the first three bytes. */
export function extendedIv(start: readonly number[], packetNumber: number, keyId: number): Buffer {
  const iv = Buffer.alloc(EXTENDED_IV_LENGTH);
  iv.set([...start, EXTENDED_IV | (keyId << KEY_ID_SHIFT)]);
  iv.writeUInt32LE(Math.floor(packetNumber / 0x10000), 4);
  return iv;
}

export function keyIdOf(mpdu: Buffer, header: MacHeader): number {
  return (mpdu[header.length + KEY_BYTE] ?? 0) >> KEY_ID_SHIFT;
}

/** False for WEP. */
export function usesExtendedIv(mpdu: Buffer, header: MacHeader): boolean {
  return ((mpdu[header.length + KEY_BYTE] ?? 0) & EXTENDED_IV) !== 0;
}
