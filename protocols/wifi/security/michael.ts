import { addressBytes, type MacAddress } from '../address.js';
import { alignedTo } from '../fields.js';

export const MICHAEL_LENGTH = 8;

const END_MARK = Buffer.of(0x5a);

const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const swapPairs = (word: number): number =>
  ((word & 0x00ff00ff) << 8) | ((word >>> 8) & 0x00ff00ff);

/** TKIP's message integrity code (802.11-2020, 12.5.2.3.3). */
export function michael(key: Buffer, ...parts: Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, END_MARK.length);
  const message = Buffer.concat([...parts, END_MARK], alignedTo(4, length) + 4);
  const view = new DataView(message.buffer, message.byteOffset, message.length);
  let left = key.readInt32LE(0);
  let right = key.readInt32LE(4);
  for (let offset = 0; offset < message.length; offset += 4) {
    left ^= view.getInt32(offset, true);
    right ^= rotateLeft(left, 17);
    left = (left + right) | 0;
    right ^= swapPairs(left);
    left = (left + right) | 0;
    right ^= rotateLeft(left, 3);
    left = (left + right) | 0;
    right ^= rotateLeft(left, 30);
    left = (left + right) | 0;
  }
  const mic = Buffer.allocUnsafe(MICHAEL_LENGTH);
  mic.writeInt32LE(left, 0);
  mic.writeInt32LE(right, 4);
  return mic;
}

export interface SignedMsdu {
  destination: MacAddress;
  source: MacAddress;
  body: Buffer;
}

export function michaelOfMsdu(key: Buffer, msdu: SignedMsdu, priority: number): Buffer {
  const addresses = [addressBytes(msdu.destination), addressBytes(msdu.source)];
  return michael(key, ...addresses, Buffer.of(priority, 0, 0, 0), msdu.body);
}
