export interface Deadline {
  readonly due: number;
  /** Breaks ties, so that timers due together fire in the order they were set. */
  readonly order: number;
  /** The queue in which it waits, if it still does. */
  queue?: object | undefined;
}

function isBefore(first: Deadline, second: Deadline): boolean {
  return first.due < second.due || (first.due === second.due && first.order < second.order);
}

/** A binary heap. Most timers are cancelled, so that only marks an entry, to be swept out later. */
export class DeadlineQueue<Entry extends Deadline> {
  size = 0;
  #heap: Entry[] = [];

  get earliest(): Entry | undefined {
    while (this.#heap[0] && !this.#heap[0].queue) {
      const last = this.#heap.pop();
      if (last && this.#heap.length > 0) this.#sink(last, 0);
    }
    return this.#heap[0];
  }

  add(entry: Entry): void {
    entry.queue = this;
    this.size++;
    let index = this.#heap.length;
    while (index > 0) {
      const parent = this.#heap[(index - 1) >> 1];
      if (!parent || !isBefore(entry, parent)) break;
      this.#heap[index] = parent;
      index = (index - 1) >> 1;
    }
    this.#heap[index] = entry;
  }

  /** Says whether the entry was in the queue. */
  remove(entry: Deadline): boolean {
    if (entry.queue !== this) return false;
    entry.queue = undefined;
    if (this.#heap.length > 2 * --this.size) this.#sweep();
    return true;
  }

  #sweep(): void {
    this.#heap = this.#heap.filter(({ queue }) => queue);
    for (let index = this.#heap.length >> 1; index >= 0; index--) {
      const entry = this.#heap[index];
      if (entry) this.#sink(entry, index);
    }
  }

  #sink(entry: Entry, from: number): void {
    let index = from;
    for (;;) {
      const left = this.#heap[2 * index + 1];
      const right = this.#heap[2 * index + 2];
      const child = left && right && isBefore(right, left) ? right : left;
      if (!child || !isBefore(child, entry)) break;
      this.#heap[index] = child;
      index = 2 * index + (child === left ? 1 : 2);
    }
    this.#heap[index] = entry;
  }
}
