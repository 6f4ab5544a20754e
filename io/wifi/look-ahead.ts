/** Lets a reader look at the start of what is left, in chunks that are valid only until the next. */
export class LookAhead {
  #rest: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Uint8Array, unknown>) {}

  /** Everything at hand, which is less than `least` bytes only at the end. */
  async peek(least = 1): Promise<Buffer> {
    while (this.#rest.length < least) {
      const kept = (this.#rest = Buffer.from(this.#rest));
      const next = await this.chunks.next();
      if (next.done) break;
      const { buffer, byteOffset, length } = next.value;
      const chunk = Buffer.from(buffer, byteOffset, length);
      this.#rest = kept.length > 0 ? Buffer.concat([kept, chunk]) : chunk;
    }
    return this.#rest;
  }

  skip(length: number): void {
    this.#rest = this.#rest.subarray(length);
  }

  async *remainder(): AsyncIterable<Buffer> {
    for (let chunk; (chunk = await this.peek()).length > 0; this.skip(chunk.length)) yield chunk;
  }
}
