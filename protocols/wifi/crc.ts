import { crc32 } from 'node:zlib';

import type { Span } from './span.js';

/** Both the frame check sequence and WEP's integrity check value are a trailing CRC-32. */
export const CRC_LENGTH = 4;

/** What the CRC-32 of any message followed by its own CRC-32 comes to. */
const RESIDUE = 0x2144df1c;
const POLYNOMIAL = 0xedb88320;
/** Up to here the tables are quicker than a call into zlib. */
const LONGEST_BY_TABLE = 256;

/** Four tables of 256: what a byte adds to the sum when 0, 1, 2 or 3 more bytes follow it. */
const TABLES = new Int32Array(4 * 256);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 1, sum = byte; bit <= 32; bit++) {
    sum = (sum >>> 1) ^ (sum & 1 ? POLYNOMIAL : 0);
    if (bit % 8 === 0) TABLES[(bit / 8 - 1) * 256 + byte] = sum;
  }
}

function crcByTable(view: DataView, start: number, end: number): number {
  const tables = TABLES;
  let sum = -1;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    sum ^= view.getInt32(at, true);
    sum =
      (tables[768 + (sum & 0xff)] ?? 0) ^
      (tables[512 + ((sum >>> 8) & 0xff)] ?? 0) ^
      (tables[256 + ((sum >>> 16) & 0xff)] ?? 0) ^
      (tables[sum >>> 24] ?? 0);
  }
  for (; at < end; at++) sum = (sum >>> 8) ^ (tables[(sum ^ view.getUint8(at)) & 0xff] ?? 0);
  return ~sum;
}

export function endsInCrc({ bytes, view, start, end }: Span): boolean {
  const length = end - start;
  if (length <= LONGEST_BY_TABLE) {
    return length >= CRC_LENGTH && crcByTable(view, start, end) === RESIDUE;
  }
  return crc32(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length)) === RESIDUE;
}

export function withCrc(bytes: Buffer): Buffer {
  const whole = Buffer.concat([bytes], bytes.length + CRC_LENGTH);
  whole.writeUInt32LE(crc32(bytes), bytes.length);
  return whole;
}
