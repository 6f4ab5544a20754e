import { Transform, type TransformCallback } from 'node:stream';

/** Cuts a stream into buffers of one size, copying each byte once. The last may be shorter. */
export class FixedBlocks extends Transform {
  #block: Buffer | undefined;
  #filled = 0;

  constructor(private readonly size: number) {
    super({ readableObjectMode: true, readableHighWaterMark: 1 });
  }

  override _transform(chunk: Buffer, _encoding: string, done: TransformCallback): void {
    for (let offset = 0; offset < chunk.length;) {
      // Not from the shared pool: a receiver may view or transfer the whole ArrayBuffer.
      const block = (this.#block ??= Buffer.allocUnsafeSlow(this.size));
      const copied = chunk.copy(block, this.#filled, offset);
      offset += copied;
      this.#filled = (this.#filled + copied) % this.size;
      if (this.#filled === 0) {
        this.#block = undefined;
        this.push(block);
      }
    }
    done();
  }

  override _flush(done: TransformCallback): void {
    done(null, this.#block && new Uint8Array(this.#block.subarray(0, this.#filled)));
  }
}
