import { closeSync, openSync, writeFileSync } from 'node:fs';

import { fileFailure } from '../kernel/file-failure.js';

/** A file that is written in large batches. It is created by the first one. */
export class BatchFile {
  #descriptor: number | undefined;

  constructor(private readonly path: string) {}

  write(batch: Uint8Array): void {
    this.#attempt(() => writeFileSync((this.#descriptor ??= openSync(this.path, 'w')), batch));
  }

  close(): void {
    const descriptor = this.#descriptor;
    if (descriptor !== undefined) this.#attempt(() => closeSync(descriptor));
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw fileFailure('write', this.path, error);
    }
  }
}
