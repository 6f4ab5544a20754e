import { createCipheriv } from 'node:crypto';

import { alignedTo } from '../fields.js';

const BLOCK = 16;
const ZEROS = Buffer.alloc(BLOCK);
const POLYNOMIAL = (1n << 128n) | 0x87n;

function lastCbcBlock(key: Buffer, blocks: Buffer): Buffer {
  return createCipheriv(`aes-${key.length * 8}-cbc`, key, ZEROS)
    .update(blocks)
    .subarray(-BLOCK);
}

const toNumber = (block: Buffer): bigint => BigInt(`0x${block.toString('hex')}`);
const double = (value: bigint): bigint => (value << 1n) ^ (value >> 127n ? POLYNOMIAL : 0n);

/** AES-CMAC (RFC 4493), which `node:crypto` lacks. */
export function cmac(key: Buffer, message: Buffer): Buffer {
  const isWhole = message.length > 0 && message.length % BLOCK === 0;
  const length = isWhole ? message.length : alignedTo(BLOCK, message.length + 1);
  const blocks = Buffer.concat([message, Buffer.of(0x80)], length);
  const first = double(toNumber(lastCbcBlock(key, ZEROS)));
  const last = toNumber(blocks.subarray(-BLOCK)) ^ (isWhole ? first : double(first));
  blocks.write(last.toString(16).padStart(2 * BLOCK, '0'), length - BLOCK, 'hex');
  return lastCbcBlock(key, blocks);
}
