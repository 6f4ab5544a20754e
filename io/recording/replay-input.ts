import { createReadStream } from 'node:fs';

import type { Entry, Header } from '../../actors/recording/pipeline/format.js';
import type { ReplayReader } from '../../actors/recording/pipeline/replay-reader.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { logName } from '../ibus/log-reader.js';
import { fileFailure } from '../kernel/file-failure.js';

const CHUNK_BYTES = 16 * 1024;

/** Streams a recording or bus log in batches. A `file` of `-` is standard input. */
export async function* readForReplay(
  file: string,
  reader: ReplayReader,
): AsyncGenerator<{ header: Header; entries: Entry[] }> {
  const batch = (entries: Entry[]) =>
    reader.header && entries.length > 0 ? [{ header: reader.header, entries }] : [];
  const input =
    file === '-' ? process.stdin : createReadStream(file, { highWaterMark: CHUNK_BYTES });
  try {
    for await (const chunk of input as AsyncIterable<Uint8Array>) yield* batch(reader.push(chunk));
  } catch (error) {
    throw error instanceof Failure ? error : fileFailure('read', logName(file), error);
  }
  yield* batch(reader.end());
}
