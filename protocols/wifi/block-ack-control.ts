// The control frames of a BlockAck agreement: BlockAck, BlockAckReq and the MU-BAR trigger.
import { ADDRESS_LENGTH } from './address.js';
import { words } from './fields.js';
import { sequenceDistance } from './sequence.js';

/** The BA Type and BAR Type subfields (802.11ax-2021, 9.3.1.7 and 9.3.1.8). */
const Variant = { basic: 0, extendedCompressed: 1, compressed: 2, multiTid: 3, multiSta: 11 };

/** Bitmap bytes, by bits 1 to 3 of the Fragment Number subfield. 802.11be adds the last two. */
const COMPRESSED_LENGTHS = [8, 0, 32, 0, 64, 128];
const MULTI_STA_LENGTHS = [8, 16, 32, 4, 64, 128];
const SHORT_BITMAP = 8;
const BASIC_BITMAP = 128;
/** A bit for each fragment: 16 in the basic variant, 4 under level 3 dynamic fragmentation. */
const Stride = { whole: 1, dynamicFragments: 4, basic: 16 } as const;

const AID_BITS = 0x07ff;
const WITHOUT_BITMAP = 0x0800;
const UNASSOCIATED_AID = 2045;
const UNASSOCIATED_FIELDS = 4 + ADDRESS_LENGTH;
/** In a Multi-STA BlockAck: every frame of the A-MPDU arrived, whatever its TID. */
export const ALL_TIDS = 14;
export const NO_AID = -1;

const variantOf = (control: number): number => (control >> 1) & 0x0f;
const wordAt = (bytes: Uint8Array, offset: number): number =>
  (bytes[offset] ?? 0) | ((bytes[offset + 1] ?? 0) << 8);

/**
 * Steps through the records of a BlockAck, one for each station and TID, in place. A bitmap that
 * the snap length cut is read as far as it goes.
 */
export class BlockAckReader {
  /** `NO_AID` unless it is a Multi-STA BlockAck. */
  aid = NO_AID;
  tid = 0;
  /** Without one, a record of a Multi-STA BlockAck acknowledges all that was just sent. */
  hasBitmap = false;
  start = 0;
  /** How many sequence numbers the bitmap covers. */
  size = 0;

  #bytes: Uint8Array = new Uint8Array(0);
  #offset = 0;
  #end = 0;
  #control = 0;
  #recordsLeft = 0;
  #bitmap = 0;
  #stride: number = Stride.whole;

  /** `offset` is where the body begins; `end` is before any FCS. */
  open(bytes: Uint8Array, offset = 0, end = bytes.length): this {
    this.#bytes = bytes;
    this.#offset = offset + 2;
    this.#end = end;
    this.#control = wordAt(bytes, offset);
    const variant = variantOf(this.#control);
    if (variant === Variant.multiSta) this.#recordsLeft = end - offset;
    else if (variant === Variant.multiTid) this.#recordsLeft = (this.#control >> 12) + 1;
    else this.#recordsLeft = variant <= Variant.compressed ? 1 : 0;
    return this;
  }

  /** Moves to the next record, and says whether there is one. */
  next(): boolean {
    if (this.#recordsLeft-- <= 0 || this.#offset + 2 > this.#end) return false;
    const variant = variantOf(this.#control);
    if (variant === Variant.multiSta) return this.#readStation();
    this.aid = NO_AID;
    this.tid = (variant === Variant.multiTid ? this.#take() : this.#control) >> 12;
    return this.#readBitmap(variant);
  }

  covers(sequence: number): boolean {
    return sequenceDistance(this.start, sequence) < this.size;
  }

  /** Whether the number at this place in the bitmap, or its first fragment, has arrived. */
  isSet(place: number): boolean {
    const bit = place * this.#stride;
    return ((this.#bytes[this.#bitmap + (bit >> 3)] ?? 0) & (1 << (bit & 7))) !== 0;
  }

  #take(): number {
    return wordAt(this.#bytes, (this.#offset += 2) - 2);
  }

  #readStation(): boolean {
    const info = this.#take();
    this.aid = info & AID_BITS;
    this.tid = info >> 12;
    if (this.aid === UNASSOCIATED_AID) {
      this.#offset += UNASSOCIATED_FIELDS;
      return this.next();
    }
    if (!(info & WITHOUT_BITMAP)) return this.#readBitmap(Variant.multiSta);
    this.hasBitmap = false;
    this.size = 0;
    return true;
  }

  #readBitmap(variant: number): boolean {
    if (this.#offset + 2 > this.#end) return false;
    const control = this.#take();
    let length = variant === Variant.basic ? BASIC_BITMAP : SHORT_BITMAP;
    this.#stride = variant === Variant.basic ? Stride.basic : Stride.whole;
    if (variant === Variant.compressed || variant === Variant.multiSta) {
      const lengths = variant === Variant.compressed ? COMPRESSED_LENGTHS : MULTI_STA_LENGTHS;
      length = lengths[(control >> 1) & 7] ?? 0;
      if (control & 1) this.#stride = Stride.dynamicFragments;
    }
    if (length === 0) return false;
    this.hasBitmap = true;
    this.start = control >> 4;
    this.size = Math.floor((8 * Math.min(length, this.#end - this.#offset)) / this.#stride);
    this.#bitmap = this.#offset;
    this.#offset += length;
    return true;
  }
}

export interface WindowStart {
  tid: number;
  start: number;
}

/** Where a BlockAckReq moves each window that it names. */
export function parseBlockAckRequest(body: Uint8Array): WindowStart[] {
  const windows: WindowStart[] = [];
  readRequest(body, 0, windows);
  return windows;
}

const MU_BAR = 2;
const COMMON_INFO = 8;
const USER_INFO = 5;
const TRIGGER_AID_BITS = 0x0fff;
/** From here on the field is 802.11be's Special User Info, or padding, and names no station. */
const FIRST_SPECIAL_AID = 2007;
const PADDING_AID = 4095;

/** The requests in the body of a Trigger frame: none unless it is an MU-BAR (9.3.1.22.4). */
export function parseTriggerRequests(body: Uint8Array): (WindowStart & { aid: number })[] {
  const requests: (WindowStart & { aid: number })[] = [];
  if (!isMuBar(body[0] ?? 0)) return requests;
  for (let offset = COMMON_INFO; offset + USER_INFO < body.length;) {
    const aid = wordAt(body, offset) & TRIGGER_AID_BITS;
    if (aid === PADDING_AID) break;
    const windows: WindowStart[] = [];
    offset = readRequest(body, offset + USER_INFO, windows);
    if (aid < FIRST_SPECIAL_AID) requests.push(...windows.map((window) => ({ ...window, aid })));
  }
  return requests;
}

/** By the first byte of a Trigger frame's body. */
export function isMuBar(triggerType: number): boolean {
  return (triggerType & 0x0f) === MU_BAR;
}

/** Reads BAR Control and BAR Information, and returns where they end. */
function readRequest(body: Uint8Array, offset: number, windows: WindowStart[]): number {
  const control = wordAt(body, offset);
  const variant = variantOf(control);
  if (variant > Variant.multiTid) return body.length;
  const isMultiTid = variant === Variant.multiTid;
  let at = isMultiTid ? offset + 2 : offset;
  for (let left = isMultiTid ? (control >> 12) + 1 : 1; left > 0; left--, at += 4) {
    if (at + 4 > body.length) return body.length;
    windows.push({ tid: wordAt(body, at) >> 12, start: wordAt(body, at + 2) >> 4 });
  }
  return at;
}

export function buildBlockAckRequest({ tid, start }: WindowStart): Buffer {
  return words((tid << 12) | (Variant.compressed << 1), start << 4);
}

/** A compressed BlockAck's body, with the shortest bitmap that holds the numbers received. */
export function buildBlockAck({ tid, start }: WindowStart, received: readonly number[]): Buffer {
  const places = received.map((sequence) => sequenceDistance(start, sequence));
  const code = COMPRESSED_LENGTHS.findIndex(
    (length) => length > 0 && places.every((place) => place < 8 * length),
  );
  if (code < 0) throw new RangeError(`A number lies outside any window that starts at ${start}`);
  const bitmap = Buffer.alloc(COMPRESSED_LENGTHS[code] ?? 0);
  for (const place of places)
    bitmap[place >> 3] = bitmap.readUInt8(place >> 3) | (1 << (place & 7));
  const fields = words((tid << 12) | (Variant.compressed << 1), (start << 4) | (code << 1));
  return Buffer.concat([fields, bitmap]);
}
