import { type FileHandle, open } from 'node:fs/promises';

import { fileFailure } from '../kernel/file-failure.js';

/** A file that is written while the next batch is being made. It is created by the first batch. */
export class BatchFile {
  #handle: FileHandle | undefined;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  /** Resolves once the batch before this one is written, and its memory free again. */
  async write(batch: Uint8Array): Promise<void> {
    await this.#finishWriting();
    const handle = (this.#handle ??= await open(this.path, 'w').catch(this.#fail));
    this.#writing = writeAll(handle, batch);
    // Its failure is reported by the next call.
    this.#writing.catch(() => undefined);
  }

  async close(): Promise<void> {
    try {
      await this.#finishWriting();
    } finally {
      await this.#handle?.close();
    }
  }

  async #finishWriting(): Promise<void> {
    await this.#writing.catch(this.#fail);
  }

  readonly #fail = (error: unknown): never => {
    throw fileFailure('write', this.path, error);
  };
}

async function writeAll(handle: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += (await handle.write(bytes, done)).bytesWritten;
}
