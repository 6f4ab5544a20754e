import type { Arrival, ReceivedFrame } from '../../../actors/wifi/pipeline/received-frame.js';
import { copyBytes, type Memory, type Span, spanOf } from '../../../protocols/wifi/span.js';

/** Flips each time a pointer passes the end, so that equal offsets tell full from empty. */
export const WRAP_BIT = 0x8000_0000;
const OFFSET_BITS = 0x7fff_ffff;

/** The layout of a header descriptor. */
const Header = {
  firstPayload: 0,
  next: 4,
  length: 8,
  rssi: 10,
  isCut: 11,
  reception: 12,
  number: 16,
  time: 24,
  stamp: 32,
};
const HEADER_SIZE = 40;
/** The layout of a payload descriptor. Its bytes follow it. */
const Payload = { next: 0, length: 4, flags: 6 };
const PAYLOAD_SIZE = 8;
const LAST_PAYLOAD = 0x0001;

const aligned = (length: number): number => (length + 7) & ~7;

/**
 * A receive buffer as the MAC hardware fills it: for each frame a header descriptor and a chain of
 * payload descriptors, with a second link where the frame wraps. A descriptor is named by its offset.
 */
export class ReceiveRing {
  readonly size: number;
  readonly #memory: Memory;
  readonly #view: DataView;
  #write = 0;
  /** The firmware's place: frames before it have been taken, though perhaps not yet released. */
  #taken = 0;
  /** The hardware's limit: it writes nothing past this. */
  #read = 0;
  #waiting = 0;

  constructor(size: number) {
    this.size = aligned(size);
    this.#memory = spanOf(Buffer.alloc(this.size));
    this.#view = this.#memory.view;
  }

  get pointers(): { read: number; write: number } {
    return { read: this.#read >>> 0, write: this.#write >>> 0 };
  }

  /** How many frames have not been taken yet. */
  get waiting(): number {
    return this.#waiting;
  }

  get freeBytes(): number {
    const gap = (this.#read & OFFSET_BITS) - (this.#write & OFFSET_BITS);
    return (this.#read ^ this.#write) & WRAP_BIT ? gap : this.size + gap;
  }

  /** False if the frame does not fit. Its trailer, the FCS, is stored but left out of its length. */
  write(frame: Span, arrival: Arrival, trailer = 0, isCut = false): boolean {
    const { start, end } = frame;
    // Wrapping may waste the room of one more of each descriptor.
    const worstCase = 2 * (HEADER_SIZE + PAYLOAD_SIZE) + aligned(end - start);
    if (worstCase > this.freeBytes) return false;
    const view = this.#view;
    const header = this.#write & OFFSET_BITS;
    view.setUint16(header + Header.length, end - start - trailer, true);
    view.setInt8(header + Header.rssi, arrival.rssi);
    view.setUint8(header + Header.isCut, isCut ? 1 : 0);
    view.setUint16(header + Header.reception, arrival.reception, true);
    view.setFloat64(header + Header.number, arrival.number, true);
    view.setFloat64(header + Header.time, arrival.time, true);
    view.setFloat64(header + Header.stamp, arrival.stamp, true);
    this.#advance(HEADER_SIZE, PAYLOAD_SIZE);

    let link = header + Header.firstPayload;
    for (let done = start; done < end;) {
      const payload = this.#write & OFFSET_BITS;
      const length = Math.min(end - done, this.size - payload - PAYLOAD_SIZE);
      copyBytes(frame, done, done + length, this.#memory, payload + PAYLOAD_SIZE);
      done += length;
      view.setUint32(link, payload, true);
      view.setUint16(payload + Payload.length, length, true);
      view.setUint16(payload + Payload.flags, done === end ? LAST_PAYLOAD : 0, true);
      link = payload + Payload.next;
      this.#advance(PAYLOAD_SIZE + aligned(length), HEADER_SIZE);
    }
    view.setInt32(header + Header.next, this.#write, true);
    this.#waiting++;
    return true;
  }

  /** The header descriptors of the next frames. Their room stays in use until `release`. */
  take(most: number): number[] {
    const headers: number[] = [];
    for (; this.#waiting > 0 && headers.length < most; this.#waiting--) {
      const header = this.#taken & OFFSET_BITS;
      this.#taken = this.#view.getInt32(header + Header.next, true);
      headers.push(header);
    }
    return headers;
  }

  /** Gives the hardware back the room of this frame, and of any taken before it. */
  release(header: number): void {
    this.#read = this.#view.getInt32(header + Header.next, true);
  }

  /** Makes `frame` the one that a descriptor names: in place, or a copy where it wraps. */
  read(header: number, frame: ReceivedFrame): void {
    const view = this.#view;
    const { arrival } = frame;
    arrival.number = view.getFloat64(header + Header.number, true);
    arrival.time = view.getFloat64(header + Header.time, true);
    arrival.stamp = view.getFloat64(header + Header.stamp, true);
    arrival.rssi = view.getInt8(header + Header.rssi);
    arrival.reception = view.getUint16(header + Header.reception, true);
    frame.isCut = view.getUint8(header + Header.isCut) !== 0;

    const payload = view.getUint32(header + Header.firstPayload, true);
    const length = this.lengthOf(header);
    const start = payload + PAYLOAD_SIZE;
    const isWhole = length <= view.getUint16(payload + Payload.length, true);
    if (isWhole) frame.load(this.#memory, start, start + length);
    else frame.load(spanOf(this.transfer(header, 0, length)), 0, length);
  }

  lengthOf(header: number): number {
    return this.#view.getUint16(header + Header.length, true);
  }

  /** Copies a part of a frame out, following the chain. */
  transfer(header: number, offset: number, length: number): Buffer {
    const view = this.#view;
    const copy = Buffer.alloc(Math.max(Math.min(length, this.lengthOf(header) - offset), 0));
    let payload = view.getUint32(header + Header.firstPayload, true);
    for (let skip = offset, done = 0; ; payload = view.getUint32(payload + Payload.next, true)) {
      const start = payload + PAYLOAD_SIZE;
      const size = view.getUint16(payload + Payload.length, true);
      if (skip < size) done += this.#memory.bytes.copy(copy, done, start + skip, start + size);
      skip = Math.max(skip - size, 0);
      if (view.getUint16(payload + Payload.flags, true) & LAST_PAYLOAD) return copy;
    }
  }

  /** Moves the write pointer on, and to the start if the next descriptor would not fit. */
  #advance(length: number, nextDescriptor: number): void {
    const offset = (this.#write & OFFSET_BITS) + length;
    const wrap = this.#write & WRAP_BIT;
    this.#write = offset + nextDescriptor < this.size ? wrap | offset : wrap ^ WRAP_BIT;
  }
}
