import { TID_COUNT } from '../../../../protocols/wifi/mac-header.js';
import { sequenceAfter } from '../../../../protocols/wifi/sequence.js';

/** The numbers of outgoing frames: a series for each TID, and one for all other frames. */
export class SequenceCounters {
  readonly #next = new Uint16Array(TID_COUNT + 1);

  peek(tid = TID_COUNT): number {
    return this.#next[tid] ?? 0;
  }

  take(tid = TID_COUNT): number {
    const sequence = this.peek(tid);
    this.#next[tid] = sequenceAfter(sequence);
    return sequence;
  }
}
