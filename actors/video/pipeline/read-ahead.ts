/** Keeps a bounded number of a decoder's items ready. A decoder that is ahead waits. */
export class ReadAhead<Item> {
  readonly #items: Item[] = [];
  #outcome: { error: unknown } | 'complete' | undefined;
  #resume: (() => void) | undefined;

  constructor(
    source: AsyncIterable<Item> | undefined,
    private readonly limit: number,
    private readonly signal: AbortSignal,
    changed: () => void,
  ) {
    signal.addEventListener('abort', () => this.#resume?.());
    if (source) void this.#fill(source, changed);
    else this.#outcome = 'complete';
  }

  /** The decoder has more to come, but is behind. */
  get isStarved(): boolean {
    return this.#items.length === 0 && this.#outcome === undefined;
  }

  /** The next item. Once those before it are taken, throws what the decoder threw. */
  peek(): Item | undefined {
    if (this.#items.length === 0 && typeof this.#outcome === 'object') throw this.#outcome.error;
    return this.#items[0];
  }

  shift(): void {
    this.#items.shift();
    this.#resume?.();
  }

  async #fill(source: AsyncIterable<Item>, changed: () => void): Promise<void> {
    try {
      for await (const item of source) {
        this.#items.push(item);
        if (this.#items.length === 1) changed();
        if (this.#items.length >= this.limit && !this.signal.aborted) {
          await new Promise<void>((resolve) => (this.#resume = resolve));
        }
        if (this.signal.aborted) return;
      }
      this.#outcome = 'complete';
    } catch (error) {
      this.#outcome = { error };
    }
    changed();
  }
}
