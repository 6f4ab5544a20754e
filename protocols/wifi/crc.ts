import { crc32 } from 'node:zlib';

/** Both the frame check sequence and WEP's integrity check value are a trailing CRC-32. */
export const CRC_LENGTH = 4;

/** What the CRC-32 of any message followed by its own CRC-32 comes to. */
const RESIDUE = 0x2144df1c;

export function endsInCrc(bytes: Buffer): boolean {
  return bytes.length >= CRC_LENGTH && crc32(bytes) === RESIDUE;
}

export function withCrc(bytes: Buffer): Buffer {
  const whole = Buffer.concat([bytes], bytes.length + CRC_LENGTH);
  whole.writeUInt32LE(crc32(bytes), bytes.length);
  return whole;
}
