// CCM (RFC 3610) for many frames at once. Setting up one of node:crypto's ciphers costs several times
// what it takes to run on a frame, so here one AES-ECB cipher takes a block of every frame in each call.
import { type Cipher, createCipheriv } from 'node:crypto';

import { copyBytes, type Memory, type Span, spanIn, spanOf } from '../span.js';
import { writeAad, writeNonce } from './aes-inputs.js';
import { EXTENDED_IV_LENGTH, type SealedFrame } from './frame-cipher.js';

const BLOCK = 16;
/** In bytes. The optimiser keeps these BigInts in registers, so a block takes two operations. */
const WORD = 8;
/** A lane is one frame's blocks in the work area. Its body is decrypted there, in place. */
const MIC_BLOCK = 0;
const AAD_BLOCK = 1;
const BODY_BLOCK = 3;
/** For each lane, AES takes two blocks: the CBC-MAC so far, then a counter. */
const PAIR = 2 * BLOCK;
const TWO_BYTE_LENGTH = 0x01;
const HAS_AAD = 0x40;
/** Lanes are sorted as numbers: the body's length, and below it the frame's index. */
const INDEX_BITS = 16;
const INDEX_MASK = 0xffff;

const wordsOf = ({ buffer, byteOffset, length }: Buffer): BigInt64Array =>
  new BigInt64Array(buffer, byteOffset, length / WORD);
const blocksFor = (length: number): number => BODY_BLOCK + ((length + BLOCK - 1) >> 4);

/** The memory that batches are decrypted into. Bodies stay valid until it is cleared. */
export class WorkArea {
  #memory = spanOf(Buffer.alloc(0));
  #used = 0;

  clear(): void {
    this.#used = 0;
  }

  /** `length` is a multiple of the block's. */
  take(length: number): Span {
    if (this.#used + length > this.#memory.end) {
      this.#memory = spanOf(Buffer.alloc(2 * (this.#used + length)));
      this.#used = 0;
    }
    return spanIn(this.#memory, this.#used, (this.#used += length));
  }
}

/** Told of each frame whose MIC is right, and where in the work area its body lies. */
export type Opened<Frame> = (frame: Frame, memory: Memory, start: number, end: number) => void;

export class CcmBatch {
  readonly #aes: Cipher;

  constructor(
    key: Buffer,
    private readonly micLength: number,
  ) {
    this.#aes = createCipheriv(`aes-${key.length * 8}-ecb`, key, null);
  }

  open<Frame extends SealedFrame>(
    frames: readonly Frame[],
    workArea: WorkArea,
    opened: Opened<Frame>,
  ): void {
    const lanes = new Lanes(frames, this.micLength, workArea);
    const words = wordsOf(lanes.memory.bytes);
    let input = wordsOf(lanes.input.bytes.subarray(lanes.input.start, lanes.input.end));
    let output = wordsOf(this.#aes.update(input));
    const { starts } = lanes;
    // Counter 0 hides the MIC.
    decryptColumn(words, starts, 0, lanes.count, MIC_BLOCK, output);

    for (let block = AAD_BLOCK, working = lanes.count; working > 0; block++) {
      const going = lanes.longerThan(block + 1, working);
      const change = counterChange(Math.max(block - BODY_BLOCK + 2, 0));
      if (block < BODY_BLOCK) chainColumn(input, output, words, starts, 0, block, change);
      else {
        decryptAndChainColumn(input, output, words, starts, going, block, change);
        // A body's last block is padded between the two steps.
        decryptColumn(words, starts, going, working, block, output);
        lanes.padBodies(going, working);
        chainColumn(input, output, words, starts, going, block, change);
      }
      output = wordsOf(this.#aes.update(input));
      if (going === working) continue;
      lanes.collect(going, working, words, output, opened);
      working = going;
      input = input.subarray(0, (working * PAIR) / WORD);
    }
  }
}

/** The frames of a batch in the work area, the longest first: those still at work are always the first. */
class Lanes<Frame extends SealedFrame> {
  readonly count: number;
  readonly memory: Memory;
  /** What AES takes next. */
  readonly input: Span;
  /** In words. */
  readonly starts: Int32Array;
  readonly #order: Int32Array;

  constructor(
    private readonly frames: readonly Frame[],
    private readonly micLength: number,
    workArea: WorkArea,
  ) {
    this.#order = sortedByLength(frames, EXTENDED_IV_LENGTH + micLength);
    this.count = this.#order.length;
    this.starts = new Int32Array(this.count);
    const area = workArea.take(sizeOf(this.#order));
    this.memory = area;
    this.input = spanIn(area, area.end - this.count * PAIR, area.end);
    this.#loadAll(area.start);
  }

  /** How many of the first `most` lanes have more than so many blocks. */
  longerThan(blocks: number, most: number): number {
    let count = most;
    while (count > 0 && blocksFor(this.#lengthOf(count - 1)) <= blocks) count--;
    return count;
  }

  /** The MAC covers a body that is padded with zeros. */
  padBodies(first: number, end: number): void {
    const { bytes } = this.memory;
    for (let lane = first; lane < end; lane++) {
      for (let at = this.#bodyOf(lane) + this.#lengthOf(lane); at % BLOCK !== 0; at++)
        bytes[at] = 0;
    }
  }

  /** Gives out the bodies of finished lanes whose MAC equals their MIC. */
  collect(
    first: number,
    end: number,
    words: BigInt64Array,
    output: BigInt64Array,
    opened: Opened<Frame>,
  ): void {
    for (let lane = first; lane < end; lane++) {
      const mic = this.starts[lane] ?? 0;
      const mac = lane * (PAIR / WORD);
      if (words[mic] !== output[mac]) continue;
      if (this.micLength > WORD && words[mic + 1] !== output[mac + 1]) continue;
      const body = this.#bodyOf(lane);
      const frame = this.#frameOf(lane);
      if (frame) opened(frame, this.memory, body, body + this.#lengthOf(lane));
    }
  }

  #lengthOf(lane: number): number {
    return (this.#order[lane] ?? 0) >> INDEX_BITS;
  }

  #frameOf(lane: number): Frame | undefined {
    return this.frames[(this.#order[lane] ?? 0) & INDEX_MASK];
  }

  #bodyOf(lane: number): number {
    return (this.starts[lane] ?? 0) * WORD + BODY_BLOCK * BLOCK;
  }

  #loadAll(first: number): void {
    for (let lane = 0, start = first; lane < this.count; lane++) {
      const frame = this.#frameOf(lane);
      const length = this.#lengthOf(lane);
      this.starts[lane] = start / WORD;
      if (frame) this.#load(frame, length, start, this.input.start + lane * PAIR);
      start += blocksFor(length) * BLOCK;
    }
  }

  /** Puts a frame in its lane, and its first MAC block and counter 0 in the input. */
  #load(frame: SealedFrame, length: number, start: number, input: number): void {
    const { memory, micLength } = this;
    const { view } = memory;
    const mic = frame.end - micLength;
    const aad = start + AAD_BLOCK * BLOCK;
    const body = start + BODY_BLOCK * BLOCK;
    copyBytes(frame, mic, frame.end, memory, start + MIC_BLOCK * BLOCK);
    copyBytes(frame, mic - length, mic, memory, body);
    // The shortest AAD leaves the last word of its blocks empty.
    view.setFloat64(body - WORD, 0);
    view.setUint16(aad, writeAad(frame, view, aad + 2));

    view.setUint8(input, HAS_AAD | (((micLength - 2) >> 1) << 3) | TWO_BYTE_LENGTH);
    writeNonce(frame, view, input + 1);
    view.setUint16(input + BLOCK - 2, length);
    view.setUint8(input + BLOCK, TWO_BYTE_LENGTH);
    writeNonce(frame, view, input + BLOCK + 1);
    view.setUint16(input + PAIR - 2, 0);
  }
}

/** Frames with no body are left out. */
function sortedByLength(frames: readonly SealedFrame[], overhead: number): Int32Array {
  const order = new Int32Array(frames.length);
  let count = 0;
  for (let index = 0, frame; (frame = frames[index]); index++) {
    const length = frame.end - frame.start - frame.header.length - overhead;
    if (length > 0) order[count++] = (length << INDEX_BITS) | index;
  }
  return order.subarray(0, count).sort().reverse();
}

/** Of the lanes and their input, in bytes. */
function sizeOf(order: Int32Array): number {
  let size = 0;
  for (let lane = 0; lane < order.length; lane++) {
    size += blocksFor((order[lane] ?? 0) >> INDEX_BITS) * BLOCK + PAIR;
  }
  return size;
}

// In the loops below a block is two words, and a lane's pair of AES blocks is four.

function decryptColumn(
  words: BigInt64Array,
  starts: Int32Array,
  first: number,
  end: number,
  block: number,
  output: BigInt64Array,
): void {
  for (let lane = first; lane < end; lane++) {
    const at = (starts[lane] ?? 0) + 2 * block;
    words[at] = (words[at] ?? 0n) ^ (output[4 * lane + 2] ?? 0n);
    words[at + 1] = (words[at + 1] ?? 0n) ^ (output[4 * lane + 3] ?? 0n);
  }
}

/** Makes the next input: each MAC takes in one more block, and each counter moves on. */
function chainColumn(
  input: BigInt64Array,
  output: BigInt64Array,
  words: BigInt64Array,
  starts: Int32Array,
  first: number,
  block: number,
  change: BigInt64Array,
): void {
  for (let lane = first, pair = 4 * first; pair < input.length; lane++, pair += 4) {
    const at = (starts[lane] ?? 0) + 2 * block;
    input[pair] = (output[pair] ?? 0n) ^ (words[at] ?? 0n);
    input[pair + 1] = (output[pair + 1] ?? 0n) ^ (words[at + 1] ?? 0n);
    input[pair + 3] = (input[pair + 3] ?? 0n) ^ (change[0] ?? 0n);
  }
}

/** Both in one pass, for the first lanes. Long frames spend most of their time here. */
function decryptAndChainColumn(
  input: BigInt64Array,
  output: BigInt64Array,
  words: BigInt64Array,
  starts: Int32Array,
  lanes: number,
  block: number,
  change: BigInt64Array,
): void {
  const changed = change[0] ?? 0n;
  for (let lane = 0, pair = 0; lane < lanes; lane++, pair += 4) {
    const at = (starts[lane] ?? 0) + 2 * block;
    const low = (words[at] ?? 0n) ^ (output[pair + 2] ?? 0n);
    const high = (words[at + 1] ?? 0n) ^ (output[pair + 3] ?? 0n);
    words[at] = low;
    words[at + 1] = high;
    input[pair] = (output[pair] ?? 0n) ^ low;
    input[pair + 1] = (output[pair + 1] ?? 0n) ^ high;
    input[pair + 3] = (input[pair + 3] ?? 0n) ^ changed;
  }
}

const changeBytes = Buffer.alloc(WORD);
const changeWord = wordsOf(changeBytes);

/** The bits that differ between a big-endian counter and the one before it, as a word of this machine. */
function counterChange(counter: number): BigInt64Array {
  changeBytes.writeUInt32BE(counter ^ Math.max(counter - 1, 0), WORD - 4);
  return changeWord;
}
