import { Flag, Offset } from '../mac-header.js';
import type { SealedFrame } from './frame-cipher.js';

export const LONGEST_AAD = 30;
/** GCMP's nonce is the same without the first byte. */
export const CCM_NONCE_LENGTH = 13;
export const UNAUTHENTICATED_FLAGS = Flag.retry | Flag.powerSave | Flag.moreData;

const MANAGEMENT_NONCE_FLAG = 0x10;
const DATA_SUBTYPE_BITS = 0x70;

function copyAddress(from: DataView, start: number, to: DataView, at: number): void {
  to.setInt32(at, from.getInt32(start, true), true);
  to.setUint16(at + 4, from.getUint16(start + 4, true), true);
}

/** Writes the parts of the header that the MIC covers (802.11-2020, 12.5.3.3.3). Returns their length. */
export function writeAad({ view, start, header }: SealedFrame, to: DataView, at: number): number {
  const { isQos } = header;
  const ignoredFlags = UNAUTHENTICATED_FLAGS | (isQos ? Flag.order : 0);
  to.setUint8(at, header.kind === 'data' ? header.type & ~DATA_SUBTYPE_BITS : header.type);
  to.setUint8(at + 1, (header.flags & ~ignoredFlags) | Flag.protected);
  copyAddress(view, start + Offset.address1, to, at + 2);
  copyAddress(view, start + Offset.address2, to, at + 8);
  copyAddress(view, start + Offset.address3, to, at + 14);
  to.setUint16(at + 20, header.fragment, true);
  let length = 22;
  if (header.hasFourAddresses) {
    copyAddress(view, start + Offset.address4, to, at + length);
    length += 6;
  }
  if (!isQos) return length;
  to.setUint16(at + length, header.tid, true);
  return length + 2;
}

/** The priority, the transmitter, and the packet number with its most significant byte first. */
export function writeNonce({ view, start, header }: SealedFrame, to: DataView, at: number): void {
  const iv = start + header.length;
  to.setUint8(at, header.kind === 'management' ? MANAGEMENT_NONCE_FLAG : header.tid);
  copyAddress(view, start + Offset.address2, to, at + 1);
  to.setInt32(at + 7, view.getInt32(iv + 4, true));
  to.setUint16(at + 11, view.getUint16(iv, true));
}
