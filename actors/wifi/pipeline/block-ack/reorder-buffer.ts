import type { ReleaseCause } from '../../../../machines/wifi/receive-view.js';
import {
  isBehind,
  SEQUENCE_SPACE,
  sequenceAfter,
  sequenceDistance,
} from '../../../../protocols/wifi/sequence.js';

export type Placement = 'passed' | 'held' | 'duplicate' | 'behind-window';

export interface Slot<Item> {
  item: Item;
  since: number;
  /** The first hole when it came. */
  awaited: number;
}

/** The items that leave together, because one hole was filled or given up. */
export interface Release<Item> {
  slots: Slot<Item>[];
  hole: number;
  /** Whether the hole was marked as known to be missing. */
  isKnownMissing: boolean;
  cause: ReleaseCause;
}

export interface ReorderOutput<Item> {
  /** An item that did not have to wait. */
  pass(item: Item): void;
  release(release: Release<Item>): void;
}

const Mark = { none: 0, knownMissing: 1, arrived: 2 } as const;

/** Puts numbered items back in order, within a window that moves round the sequence space. */
export class ReorderBuffer<Item> {
  readonly #slots = new Map<number, Slot<Item>>();
  readonly #marks = new Uint8Array(SEQUENCE_SPACE);
  #start = 0;

  constructor(
    public size: number,
    private readonly output: ReorderOutput<Item>,
  ) {}

  get start(): number {
    return this.#start;
  }

  get count(): number {
    return this.#slots.size;
  }

  offer(sequence: number, item: Item, time: number): Placement {
    if (isBehind(this.#start, sequence)) return 'behind-window';
    if (sequenceDistance(this.#start, sequence) >= this.size) {
      this.moveTo(sequenceAfter(sequence, 1 - this.size), 'overrun');
    }
    if (this.hasArrived(sequence)) return 'duplicate';
    const isKnownMissing = this.#marks[sequence] === Mark.knownMissing;
    this.#marks[sequence] = Mark.arrived;
    if (sequence !== this.#start) {
      this.#slots.set(sequence, { item, since: time, awaited: this.#start });
      return 'held';
    }
    this.#advance();
    this.output.pass(item);
    if (this.count > 0) this.#release(this.#start, sequence, isKnownMissing, 'filled');
    return 'passed';
  }

  /** It remembers the half of the numbers that lies behind the start. */
  hasArrived(sequence: number): boolean {
    return this.#marks[sequence] === Mark.arrived;
  }

  /** For a number behind the start. */
  setArrived(sequence: number, hasArrived: boolean): void {
    this.#marks[sequence] = hasArrived ? Mark.arrived : Mark.none;
  }

  markMissing(sequence: number): void {
    if (!this.hasArrived(sequence)) this.#marks[sequence] = Mark.knownMissing;
  }

  /** Moves the start forward only, releasing what lies before it and the run that follows. */
  moveTo(start: number, cause: ReleaseCause): void {
    if (isBehind(this.#start, start)) return;
    this.#release(start, this.#start, this.#marks[this.#start] === Mark.knownMissing, cause);
  }

  /** Begins anew at any number, and forgets the past. */
  restartAt(start: number, cause: ReleaseCause): void {
    this.releaseAll(cause);
    this.#marks.fill(Mark.none);
    this.#start = start;
  }

  /** Gives up the holes before every item that has been held since `time` or longer. */
  releaseHeldSince(time: number): void {
    const last = this.held().findLast((each) => (this.#slots.get(each)?.since ?? 0) <= time);
    if (last !== undefined) this.moveTo(last, 'timeout');
  }

  releaseAll(cause: ReleaseCause = 'ended'): void {
    const last = this.held().at(-1);
    if (last !== undefined) this.moveTo(last, cause);
  }

  /** When the item that has waited longest arrived. Infinity if none waits. */
  oldest(): number {
    const [first] = this.#slots.values();
    return first?.since ?? Infinity;
  }

  /** The numbers that wait, in order. */
  held(): number[] {
    const numbers: number[] = [];
    for (let next = this.#start; numbers.length < this.count; next = sequenceAfter(next)) {
      if (this.#slots.has(next)) numbers.push(next);
    }
    return numbers;
  }

  #release(upTo: number, hole: number, isKnownMissing: boolean, cause: ReleaseCause): void {
    const slots: Slot<Item>[] = [];
    for (
      let left = sequenceDistance(this.#start, upTo);
      left > 0 || this.hasArrived(this.#start);
      left--
    ) {
      const slot = this.hasArrived(this.#start) ? this.#slots.get(this.#start) : undefined;
      if (slot) {
        slots.push(slot);
        this.#slots.delete(this.#start);
      }
      this.#advance();
    }
    if (slots.length > 0) this.output.release({ slots, hole, isKnownMissing, cause });
  }

  #advance(): void {
    // The number opposite the start turns from the oldest past into the furthest future.
    this.#marks[sequenceAfter(this.#start, SEQUENCE_SPACE / 2)] = Mark.none;
    this.#start = sequenceAfter(this.#start);
  }
}
