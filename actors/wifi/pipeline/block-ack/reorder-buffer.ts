import type { ReleaseCause } from '../../../../machines/wifi/receive-view.js';
import { MAX_WINDOW } from '../../../../protocols/wifi/block-ack-frames.js';
import { isBehind, sequenceAfter, sequenceDistance } from '../../../../protocols/wifi/sequence.js';

export type Placement = 'passed' | 'held' | 'duplicate' | 'behind-window';

interface Slot<Item> {
  item: Item;
  since: number;
  awaited: number;
}

export interface ReorderOutput<Item> {
  /** An item that did not have to wait. */
  pass(item: Item): void;
  release(item: Item, since: number, awaited: number, cause: ReleaseCause): void;
}

/** Puts numbered items back in order, within a window that moves round the sequence space. */
export class ReorderBuffer<Item> {
  /** As many as the largest window, which divides 4096: any size then works across the wrap. */
  readonly #slots = new Array<Slot<Item> | undefined>(MAX_WINDOW).fill(undefined);
  #count = 0;

  constructor(
    public start: number,
    public size: number,
    private readonly output: ReorderOutput<Item>,
  ) {}

  get count(): number {
    return this.#count;
  }

  offer(sequence: number, item: Item, time: number): Placement {
    if (isBehind(this.start, sequence)) return 'behind-window';
    if (sequenceDistance(this.start, sequence) >= this.size) {
      this.moveTo(sequenceAfter(sequence, 1 - this.size), 'overrun');
    }
    if (sequence === this.start) {
      this.start = sequenceAfter(sequence);
      this.output.pass(item);
      this.#releaseRun('filled');
      return 'passed';
    }
    if (this.#slot(sequence)) return 'duplicate';
    this.#slots[sequence % MAX_WINDOW] = { item, since: time, awaited: this.start };
    this.#count++;
    return 'held';
  }

  /** Moves the start forward only, releasing what lies before it and the run that follows. */
  moveTo(start: number, cause: ReleaseCause): void {
    if (isBehind(this.start, start)) return;
    while (this.#count > 0 && this.start !== start) this.#step(cause);
    this.start = start;
    this.#releaseRun(cause);
  }

  /** Gives up the holes before every item that has been held since `time` or longer. */
  releaseHeldSince(time: number): void {
    const last = this.held().findLast((sequence) => (this.#slot(sequence)?.since ?? 0) <= time);
    if (last !== undefined) this.moveTo(last, 'timeout');
  }

  releaseAll(): void {
    while (this.#count > 0) this.#step('ended');
  }

  /** When the item that has waited longest arrived. Infinity if none waits. */
  oldest(): number {
    return Math.min(...this.held().map((sequence) => this.#slot(sequence)?.since ?? Infinity));
  }

  /** The numbers that wait, in order. */
  held(): number[] {
    const numbers: number[] = [];
    for (let next = this.start; numbers.length < this.#count; next = sequenceAfter(next)) {
      if (this.#slot(next)) numbers.push(next);
    }
    return numbers;
  }

  #slot(sequence: number): Slot<Item> | undefined {
    return this.#slots[sequence % MAX_WINDOW];
  }

  #releaseRun(cause: ReleaseCause): void {
    while (this.#slot(this.start)) this.#step(cause);
  }

  #step(cause: ReleaseCause): void {
    const slot = this.#slot(this.start);
    this.#slots[this.start % MAX_WINDOW] = undefined;
    this.start = sequenceAfter(this.start);
    if (!slot) return;
    this.#count--;
    this.output.release(slot.item, slot.since, slot.awaited, cause);
  }
}
