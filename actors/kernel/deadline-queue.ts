export interface Deadline {
  readonly due: number;
  /** Breaks ties, so that timers due together fire in the order they were set. */
  readonly order: number;
  /** The place in the heap, or -1 outside it. */
  index: number;
}

function isBefore(first: Deadline, second: Deadline): boolean {
  return first.due < second.due || (first.due === second.due && first.order < second.order);
}

/** A binary heap whose entries know their place, so that cancelling needs no search. */
export class DeadlineQueue<Entry extends Deadline> {
  readonly #heap: Entry[] = [];

  get size(): number {
    return this.#heap.length;
  }

  get earliest(): Entry | undefined {
    return this.#heap[0];
  }

  add(entry: Entry): void {
    this.#rise(entry, this.#heap.length);
  }

  /** Says whether the entry was in the queue. */
  remove(entry: Deadline): boolean {
    const { index } = entry;
    if (index < 0 || this.#heap[index] !== entry) return false;
    entry.index = -1;
    const last = this.#heap.pop();
    if (last && last !== entry) {
      this.#sink(last, index);
      if (last.index === index) this.#rise(last, index);
    }
    return true;
  }

  #rise(entry: Entry, from: number): void {
    let index = from;
    while (index > 0) {
      const parentIndex = (index - 1) >> 1;
      const parent = this.#heap[parentIndex];
      if (!parent || !isBefore(entry, parent)) break;
      this.#place(parent, index);
      index = parentIndex;
    }
    this.#place(entry, index);
  }

  #sink(entry: Entry, from: number): void {
    let index = from;
    for (;;) {
      const left = this.#heap[2 * index + 1];
      const right = this.#heap[2 * index + 2];
      const child = left && right && isBefore(right, left) ? right : left;
      if (!child || !isBefore(child, entry)) break;
      const vacated = child.index;
      this.#place(child, index);
      index = vacated;
    }
    this.#place(entry, index);
  }

  #place(entry: Entry, index: number): void {
    this.#heap[index] = entry;
    entry.index = index;
  }
}
