import { createGunzip } from 'node:zlib';

import { codeOf, Failure, messageOf } from '../../protocols/kernel/failure.js';

const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);
/** Deflate expands a thousandfold at most, so this bounds what one step holds. */
const INPUT_STEP = 16 * 1024;
const OUTPUT_CHUNK = 256 * 1024;

/** Compressed data that stops early or is damaged. Everything before that point was given out. */
export class BrokenGzip extends Failure {}

/** Goes by the first bytes, not by a file's name. */
export async function* gunzipIfNeeded(
  chunks: AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  let start: Buffer | undefined = Buffer.alloc(0);
  let inflater: Inflater | undefined;
  for await (let chunk of chunks) {
    if (start) {
      chunk = start = Buffer.concat([start, chunk]);
      if (start.length < GZIP_MAGIC.length) continue;
      if (GZIP_MAGIC.equals(start.subarray(0, GZIP_MAGIC.length))) inflater = new Inflater();
      start = undefined;
    }
    if (!inflater) yield chunk;
    for (let offset = 0; inflater && offset < chunk.length; offset += INPUT_STEP) {
      yield* inflater.step(chunk.subarray(offset, offset + INPUT_STEP));
    }
  }
  if (start) yield start;
  if (inflater) yield* inflater.step(undefined);
}

/** Not a stream pipeline, which on an error throws away what it had already decompressed. */
class Inflater {
  readonly #gunzip = createGunzip({ chunkSize: OUTPUT_CHUNK });
  readonly #output: Buffer[] = [];
  #error: Error | undefined;
  #done: () => void = () => undefined;

  constructor() {
    this.#gunzip
      .on('data', (data: Buffer) => this.#output.push(data))
      .on('error', (error) => (this.#error = error))
      .on('close', () => this.#done());
  }

  /** Undefined ends the input. */
  async *step(input: Uint8Array | undefined): AsyncIterable<Uint8Array> {
    if (!this.#gunzip.closed) {
      await new Promise<void>((resolve) => {
        this.#done = resolve;
        if (input) this.#gunzip.write(input, () => resolve());
        else this.#gunzip.end();
      });
    }
    yield* this.#output.splice(0);
    if (!this.#error) return;
    throw new BrokenGzip(
      codeOf(this.#error) === 'Z_BUF_ERROR'
        ? 'its gzip data ends early'
        : `its gzip data is damaged (${messageOf(this.#error)})`,
    );
  }
}
