// CCM (RFC 3610) for many frames at once. Setting up one of node:crypto's ciphers costs several times
// what it takes to run on a frame, so here one AES-ECB cipher takes a block of every frame in each call.
import { createCipheriv } from 'node:crypto';

import { writeAad, writeNonce } from './aes-inputs.js';
import { EXTENDED_IV_LENGTH, type SealedFrame } from './frame-cipher.js';

const BLOCK = 16;
/** In bytes. The optimiser keeps these BigInts in registers, so a block takes two operations. */
const WORD = 8;
const WORDS = BLOCK / WORD;
/** A lane's blocks in the work area, where its body is decrypted in place. */
const Block = { mic: 0, aad: 1, body: 3 } as const;
/** For each lane, AES takes two blocks: the CBC-MAC so far, then a counter. */
const PAIR = 2 * WORDS;
const TWO_BYTE_LENGTH = 0x01;
const HAS_AAD = 0x40;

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

const wordsOf = (bytes: Buffer): BigInt64Array =>
  new BigInt64Array(bytes.buffer, bytes.byteOffset, bytes.length / WORD);

/** How large a work area these frames need: a multiple of 16 bytes. */
export function workAreaFor(frames: readonly SealedFrame[]): number {
  return frames.reduce((sum, { mpdu }) => sum + (Block.body + (mpdu.length >> 4)) * BLOCK, 0);
}

/** The body of each frame, lying in the work area, or undefined where its MIC fails. */
export function openCcmBatch(
  key: Buffer,
  micLength: number,
  frames: readonly SealedFrame[],
  area: Buffer,
): (Buffer | undefined)[] {
  const aes = createCipheriv(`aes-${key.length * 8}-ecb`, key, null);
  const lanes = layOut(frames, micLength);
  const starts = Int32Array.from(lanes, ({ start }) => start / WORD);
  const words = wordsOf(area);
  const inputBytes = Buffer.alloc(lanes.length * 2 * BLOCK);
  lanes.forEach((lane, at) => load(lane, micLength, area, inputBytes, at * 2 * BLOCK));
  let input = wordsOf(inputBytes);

  let output = wordsOf(aes.update(input));
  // Counter 0 hides the MIC.
  starts.forEach((start, at) => xorBlock(words, start, words, start, output, at * PAIR + WORDS));

  const bodies = new Array<Buffer | undefined>(frames.length).fill(undefined);
  for (let block: number = Block.aad, working = lanes.length; working > 0; block++) {
    if (block >= Block.body) decryptColumn(words, starts, working, block * WORDS, output);
    let going = working;
    for (let lane; (lane = lanes[going - 1]) && lane.blocks === block + 1; going--) {
      const end = lane.start + lane.blocks * BLOCK;
      for (let at = lane.start + Block.body * BLOCK + lane.length; at < end; at++) area[at] = 0;
    }
    chainColumn(input, output, words, starts, block);
    output = wordsOf(aes.update(input));
    if (going === working) continue;

    for (const [offset, { index, start, length }] of lanes.slice(going, working).entries()) {
      if (!isEqual(output, (going + offset) * PAIR, words, start / WORD, micLength / WORD))
        continue;
      bodies[index] = area.subarray(
        start + Block.body * BLOCK,
        start + Block.body * BLOCK + length,
      );
    }
    working = going;
    input = input.subarray(0, working * PAIR);
  }
  return bodies;
}

/** The longest first, so that the lanes still at work are always the first ones. */
function layOut(frames: readonly SealedFrame[], micLength: number): Lane[] {
  const lanes = frames
    .map((frame, index): Lane => {
      const length = frame.mpdu.length - frame.header.length - EXTENDED_IV_LENGTH - micLength;
      return { frame, index, length, blocks: Block.body + ((length + BLOCK - 1) >> 4), start: 0 };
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

/** Puts a frame in the work area, and its first MAC block and counter 0 in the input. */
function load(lane: Lane, micLength: number, area: Buffer, input: Buffer, at: number): void {
  const { start, length } = lane;
  const { mpdu, header } = lane.frame;
  const end = mpdu.length - micLength;
  for (let byte = 0; byte < micLength; byte++) area[start + byte] = mpdu[end + byte] ?? 0;
  const aad = start + Block.aad * BLOCK;
  const body = start + Block.body * BLOCK;
  for (let byte = aad; byte < body; byte++) area[byte] = 0;
  area[aad + 1] = writeAad(mpdu, header, area, aad + 2);
  area.set(mpdu.subarray(end - length, end), body);

  input[at] = HAS_AAD | (((micLength - 2) / 2) << 3) | TWO_BYTE_LENGTH;
  writeNonce(mpdu, header, input, at + 1);
  input[at + BLOCK - 2] = length >> 8;
  input[at + BLOCK - 1] = length;
  input[at + BLOCK] = TWO_BYTE_LENGTH;
  writeNonce(mpdu, header, input, at + BLOCK + 1);
}

function decryptColumn(
  words: BigInt64Array,
  starts: Int32Array,
  lanes: number,
  offset: number,
  output: BigInt64Array,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    const at = (starts[lane] ?? 0) + offset;
    xorBlock(words, at, words, at, output, lane * PAIR + WORDS);
  }
}

/** Makes the next input: each MAC takes in one more block, and each counter is that of the next. */
function chainColumn(
  input: BigInt64Array,
  output: BigInt64Array,
  words: BigInt64Array,
  starts: Int32Array,
  block: number,
): void {
  const counter = Math.max(block - Block.body + 2, 0);
  const change = counterWord(counter ^ Math.max(counter - 1, 0));
  for (let lane = 0, lanes = input.length / PAIR; lane < lanes; lane++) {
    const at = lane * PAIR;
    xorBlock(input, at, output, at, words, (starts[lane] ?? 0) + block * WORDS);
    input[at + PAIR - 1] = (input[at + PAIR - 1] ?? 0n) ^ change;
  }
}

const counterBytes = Buffer.alloc(WORD);
const counterWords = wordsOf(counterBytes);

/** A big-endian number as a word of this machine. */
function counterWord(counter: number): bigint {
  counterBytes.writeUInt32BE(counter, WORD - 4);
  return counterWords[0] ?? 0n;
}

function xorBlock(
  to: BigInt64Array,
  at: number,
  a: BigInt64Array,
  atA: number,
  b: BigInt64Array,
  atB: number,
): void {
  to[at] = (a[atA] ?? 0n) ^ (b[atB] ?? 0n);
  to[at + 1] = (a[atA + 1] ?? 0n) ^ (b[atB + 1] ?? 0n);
}

function isEqual(
  a: BigInt64Array,
  atA: number,
  b: BigInt64Array,
  atB: number,
  count: number,
): boolean {
  for (let word = 0; word < count; word++) if (a[atA + word] !== b[atB + word]) return false;
  return true;
}
