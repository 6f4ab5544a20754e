import { ADDRESS_LENGTH } from '../address.js';
import { Flag, type MacHeader, Offset } from '../mac-header.js';

export const LONGEST_AAD = 30;
/** GCMP's nonce is the same without the first byte. */
export const CCM_NONCE_LENGTH = 13;
export const UNAUTHENTICATED_FLAGS = Flag.retry | Flag.powerSave | Flag.moreData;

const MANAGEMENT_NONCE_FLAG = 0x10;
const DATA_SUBTYPE_BITS = 0x70;
/** Where each byte of the packet number lies after the MAC header, most significant first. */
const PACKET_NUMBER_BYTES = [7, 6, 5, 4, 1, 0];

/** For a few bytes a loop is quicker than `Buffer.copy`. Returns the offset after them. */
function copy(from: Buffer, start: number, end: number, to: Buffer, offset: number): number {
  for (let at = start; at < end; at++) to[offset + at - start] = from[at] ?? 0;
  return offset + end - start;
}

/** Writes the parts of the header that the MIC covers (802.11-2020, 12.5.3.3.3). Returns their length. */
export function writeAad(mpdu: Buffer, header: MacHeader, to: Buffer, offset: number): number {
  const ignoredFlags = UNAUTHENTICATED_FLAGS | (header.isQos ? Flag.order : 0);
  let end = offset;
  to[end++] = header.kind === 'data' ? header.type & ~DATA_SUBTYPE_BITS : header.type;
  to[end++] = (header.flags & ~ignoredFlags) | Flag.protected;
  end = copy(mpdu, Offset.address1, Offset.sequence, to, end);
  to[end++] = header.fragment;
  to[end++] = 0;
  if (header.hasFourAddresses)
    end = copy(mpdu, Offset.address4, Offset.address4 + ADDRESS_LENGTH, to, end);
  if (header.isQos) {
    to[end++] = header.tid;
    to[end++] = 0;
  }
  return end - offset;
}

export function writeNonce(mpdu: Buffer, header: MacHeader, to: Buffer, offset: number): void {
  to[offset] = header.kind === 'management' ? MANAGEMENT_NONCE_FLAG : header.tid;
  let end = copy(mpdu, Offset.address2, Offset.address3, to, offset + 1);
  for (const at of PACKET_NUMBER_BYTES) to[end++] = mpdu[header.length + at] ?? 0;
}
