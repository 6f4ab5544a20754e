import { createWriteStream, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

import { fileFailure } from '../../io/kernel/file-failure.js';
import { Failure, UsageError } from '../../protocols/kernel/failure.js';

const MAX_PIPED_BYTES = 2 ** 31;
const STANDARD_INPUT = 'standard input';

/** A word with a leading dash is a file if it is one, or looks like one. */
export function refuseUnknownOptions(words: readonly string[]): void {
  const option = words.find(
    (word) => /^-./.test(word) && !existsSync(word) && (!extname(word) || word.includes('=')),
  );
  if (option) throw new UsageError(`unknown option '${option}'; see --help`);
}

async function* bounded(source: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let bytes = 0;
  for await (const chunk of source) {
    if ((bytes += chunk.length) > MAX_PIPED_BYTES)
      throw new Failure('it is over 2 GiB; name a file');
    yield chunk;
  }
}

function removeAtEnd(folder: string): void {
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  // A signal that nothing else handles ends the process with no `exit` event.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      remove();
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    });
  }
}

/** Stands a temporary file in for `-`: an MP4's index may be at its end, so a pipe will not do. */
export class PipedFile {
  #path: string | undefined;

  async resolve(word: string): Promise<string> {
    if (word !== '-') return word;
    if (this.#path !== undefined) return this.#path;
    const folder = mkdtempSync(join(tmpdir(), 'dashbridge-'));
    removeAtEnd(folder);
    const path = (this.#path = join(folder, STANDARD_INPUT));
    await pipeline(process.stdin, bounded, createWriteStream(path)).catch((error: unknown) => {
      throw fileFailure('keep', STANDARD_INPUT, error);
    });
    return path;
  }

  /** Text for the user, who knows nothing of the temporary file. */
  reword(text: string): string {
    return this.#path === undefined ? text : text.replaceAll(this.#path, STANDARD_INPUT);
  }
}
