import type { FrameFate } from './frame-fate.js';

/** Past this many, the frame that they wait for is listed late instead. */
export const MAX_WAITING_FATES = 32_768;

/** Lists fates by frame number, although a held frame gets its own after later ones. */
export class FateOrder {
  readonly #waiting = new Map<number, FrameFate>();
  #next = 1;

  constructor(private readonly list: (fate: FrameFate) => void) {}

  add(fate: FrameFate): void {
    if (fate.frame < this.#next) return this.list(fate);
    this.#waiting.set(fate.frame, fate);
    while (this.#waiting.has(this.#next) || this.#waiting.size > MAX_WAITING_FATES) {
      const ready = this.#waiting.get(this.#next);
      this.#waiting.delete(this.#next++);
      if (ready) this.list(ready);
    }
  }
}
