import type { AirFrame } from '../../../../../protocols/wifi/capture/frame-extractor.js';
import { copyBytes, spanOf } from '../../../../../protocols/wifi/span.js';
import type { Arrival } from '../../received-frame.js';
import { PendingFrame } from './pending-frame.js';

/** Beyond either, the first frame is judged by what is known. */
export const MAX_PENDING_FRAMES = 4096;
const MAX_PENDING_BYTES = 8 * 1024 * 1024;

/** The frames that wait for their answers. They stay where they lie until `retain`. */
export class FrameQueue {
  /** A place is emptied at once: frames that linger outlive a scavenge, and make the heap grow. */
  readonly #places = new Array<PendingFrame | undefined>(MAX_PENDING_FRAMES).fill(undefined);
  /** These count all frames ever added, and wrap round the places. */
  #head = 0;
  #tail = 0;
  #retainedUpTo = 0;
  #bytes = 0;

  get first(): PendingFrame | undefined {
    return this.#places[this.#head % MAX_PENDING_FRAMES];
  }

  get isFull(): boolean {
    return this.#tail - this.#head >= MAX_PENDING_FRAMES || this.#bytes > MAX_PENDING_BYTES;
  }

  add(frame: AirFrame, arrival: Arrival): PendingFrame {
    const pending = new PendingFrame(frame, arrival);
    this.#places[this.#tail++ % MAX_PENDING_FRAMES] = pending;
    this.#bytes += frame.end - frame.start;
    return pending;
  }

  shift(): PendingFrame {
    const pending = this.#at(this.#head);
    this.#places[this.#head++ % MAX_PENDING_FRAMES] = undefined;
    this.#bytes -= pending.frame.end - pending.frame.start;
    return pending;
  }

  find(matches: (pending: PendingFrame) => boolean): PendingFrame | undefined {
    for (let count = this.#head; count < this.#tail; count++) {
      if (matches(this.#at(count))) return this.#at(count);
    }
    return undefined;
  }

  /** Copies the frames that still lie in the caller's memory. */
  retain(): void {
    const from = Math.max(this.#head, this.#retainedUpTo);
    this.#retainedUpTo = this.#tail;
    let length = 0;
    for (let count = from; count < this.#tail; count++) {
      const { start, end } = this.#at(count).frame;
      length += end - start;
    }
    if (length === 0) return;
    const memory = spanOf(Buffer.allocUnsafe(length));
    const { bytes, view } = memory;
    for (let count = from, start = 0; count < this.#tail; count++) {
      const pending = this.#at(count);
      const { frame } = pending;
      const end = start + frame.end - frame.start;
      copyBytes(frame, frame.start, frame.end, memory, start);
      pending.frame = { bytes, view, start, end, fcs: frame.fcs };
      start = end;
    }
  }

  #at(count: number): PendingFrame {
    const pending = this.#places[count % MAX_PENDING_FRAMES];
    if (!pending) throw new RangeError('The look-ahead queue is empty');
    return pending;
  }
}
