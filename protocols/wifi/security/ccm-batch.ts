// CCM (RFC 3610) for many frames at once. Setting up one of node:crypto's ciphers costs ten times what
// it takes to run on a frame, so this has one AES-ECB cipher do the blocks of all frames side by side.
import { type Cipher, createCipheriv } from 'node:crypto';

import { writeAad, writeNonce } from './aes-inputs.js';
import { EXTENDED_IV_LENGTH, type SealedFrame } from './frame-cipher.js';

const BLOCK = 16;
const WORDS = BLOCK / 4;
/** A lane's blocks: the MIC, then what CBC-MAC covers: its first block, two of AAD, and the body. */
const Block = { mic: 0, first: 1, aad: 2, body: 4 } as const;
const TWO_BYTE_LENGTH = 0x01;
const HAS_AAD = 0x40;
/** More than any MPDU holds. */
const LONGEST_BODY = 12 * 1024;

/** One frame's place in the work area. */
interface Lane {
  frame: SealedFrame;
  index: number;
  /** Of its body, in bytes. */
  length: number;
  blocks: number;
  /** In bytes. */
  start: number;
}

let scratch = Buffer.alloc(0);

const wordsOf = (bytes: Buffer): Int32Array =>
  new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);

/** The last word of a counter block without the nonce, in this machine's byte order. */
const COUNTER_WORDS = (() => {
  const bytes = Buffer.alloc((4 * LONGEST_BODY) / BLOCK + 4);
  for (let at = 0; at < bytes.length; at += 4) bytes.writeUInt32BE(at / 4, at);
  return wordsOf(bytes);
})();

/** The body of each frame, or undefined where its MIC fails. */
export function openCcmBatch(
  key: Buffer,
  micLength: number,
  frames: readonly SealedFrame[],
): (Buffer | undefined)[] {
  const aes = createCipheriv(`aes-${key.length * 8}-ecb`, key, null);
  const lanes = layOut(frames, micLength);
  const size = lanes.reduce((sum, { blocks }) => sum + blocks * BLOCK, 0);
  if (scratch.length < size) scratch = Buffer.alloc(2 * size);
  const input = scratch.subarray(0, size);
  const inputWords = wordsOf(input);

  for (const lane of lanes) writeCounters(lane, input, inputWords);
  const plain = aes.update(input);
  for (const lane of lanes) writeSealed(lane, input, micLength);
  xorInto(wordsOf(plain), inputWords);
  for (const lane of lanes) writeCovered(lane, plain, micLength);

  const bodies = new Array<Buffer | undefined>(frames.length).fill(undefined);
  for (const { index, start, length } of authentic(aes, lanes, wordsOf(plain), micLength)) {
    const body = start + Block.body * BLOCK;
    bodies[index] = plain.subarray(body, body + length);
  }
  return bodies;
}

/** The longest first, so that the lanes still at work are always the first ones. */
function layOut(frames: readonly SealedFrame[], micLength: number): Lane[] {
  const lanes = frames
    .map((frame, index): Lane => {
      const length = frame.mpdu.length - frame.header.length - EXTENDED_IV_LENGTH - micLength;
      return { frame, index, length, blocks: Block.body + Math.ceil(length / BLOCK), start: 0 };
    })
    .filter(({ length }) => length > 0)
    .sort((one, other) => other.blocks - one.blocks);
  let start = 0;
  for (const lane of lanes) {
    lane.start = start;
    start += lane.blocks * BLOCK;
  }
  return lanes;
}

/** Counter 0 hides the MIC; the body's blocks count from 1. */
function writeCounters({ frame, start, blocks }: Lane, bytes: Buffer, words: Int32Array): void {
  bytes[start] = TWO_BYTE_LENGTH;
  writeNonce(frame.mpdu, frame.header, bytes, start + 1);
  bytes[start + BLOCK - 2] = bytes[start + BLOCK - 1] = 0;
  const first = start / 4;
  const a = words[first] ?? 0;
  const b = words[first + 1] ?? 0;
  const c = words[first + 2] ?? 0;
  const d = words[first + 3] ?? 0;
  for (let counter = 1; counter <= blocks - Block.body; counter++) {
    const at = first + (Block.body + counter - 1) * WORDS;
    words[at] = a;
    words[at + 1] = b;
    words[at + 2] = c;
    words[at + 3] = d | (COUNTER_WORDS[counter] ?? 0);
  }
}

function writeSealed(
  { frame: { mpdu }, start, length }: Lane,
  bytes: Buffer,
  micLength: number,
): void {
  const end = mpdu.length - micLength;
  for (let at = 0; at < micLength; at++) bytes[start + at] = mpdu[end + at] ?? 0;
  bytes.set(mpdu.subarray(end - length, end), start + Block.body * BLOCK);
}

function xorInto(target: Int32Array, source: Int32Array): void {
  for (let at = 0, end = target.length; at < end; at += WORDS) xorBlock(target, at, source, at);
}

function xorBlock(target: Int32Array, at: number, source: Int32Array, from: number): void {
  target[at] = (target[at] ?? 0) ^ (source[from] ?? 0);
  target[at + 1] = (target[at + 1] ?? 0) ^ (source[from + 1] ?? 0);
  target[at + 2] = (target[at + 2] ?? 0) ^ (source[from + 2] ?? 0);
  target[at + 3] = (target[at + 3] ?? 0) ^ (source[from + 3] ?? 0);
}

/** Fills in what CBC-MAC covers besides the body, and the zeros that pad it. */
function writeCovered(
  { frame, start, length, blocks }: Lane,
  bytes: Buffer,
  micLength: number,
): void {
  const first = start + Block.first * BLOCK;
  bytes[first] = HAS_AAD | (((micLength - 2) / 2) << 3) | TWO_BYTE_LENGTH;
  writeNonce(frame.mpdu, frame.header, bytes, first + 1);
  bytes.writeUInt16BE(length, first + BLOCK - 2);
  const aad = start + Block.aad * BLOCK;
  const aadLength = writeAad(frame.mpdu, frame.header, bytes, aad + 2);
  const body = start + Block.body * BLOCK;
  for (let at = bytes.writeUInt16BE(aadLength, aad) + aadLength; at < body; at++) bytes[at] = 0;
  for (let at = body + length; at < start + blocks * BLOCK; at++) bytes[at] = 0;
}

/** Runs CBC-MAC down all lanes, a block at a time, and gives those whose MIC is right. */
function authentic(
  aes: Cipher,
  lanes: readonly Lane[],
  plain: Int32Array,
  micLength: number,
): Lane[] {
  const passed: Lane[] = [];
  const starts = Int32Array.from(lanes, ({ start }) => start / 4);
  let chain: Int32Array = new Int32Array(lanes.length * WORDS);
  for (let block = Block.first, working = lanes.length; working > 0; block++) {
    if (chain.length > working * WORDS) chain = chain.subarray(0, working * WORDS);
    xorColumn(chain, plain, starts, block * WORDS);
    chain = wordsOf(aes.update(chain));
    for (let lane = lanes[working - 1]; lane?.blocks === block + 1; lane = lanes[--working - 1]) {
      let difference = 0;
      for (let word = 0; word < micLength / 4; word++) {
        difference |=
          (chain[(working - 1) * WORDS + word] ?? 0) ^ (plain[lane.start / 4 + word] ?? 0);
      }
      if (difference === 0) passed.push(lane);
    }
  }
  return passed;
}

function xorColumn(chain: Int32Array, plain: Int32Array, starts: Int32Array, offset: number): void {
  for (let lane = 0, end = chain.length / WORDS; lane < end; lane++) {
    xorBlock(chain, lane * WORDS, plain, (starts[lane] ?? 0) + offset);
  }
}
