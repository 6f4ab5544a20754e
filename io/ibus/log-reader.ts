import { createReadStream } from 'node:fs';

import type { LogEntry } from '../../protocols/ibus/log/entry.js';
import { LogParser } from '../../protocols/ibus/log/log-parser.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { fileFailure } from '../kernel/file-failure.js';

/** Small enough that a batch's entries die young, which keeps the heap small. */
const CHUNK_BYTES = 32 * 1024;

export function logName(file: string): string {
  return file === '-' ? 'standard input' : file;
}

/** Streams the entries of a bus log in batches. A `file` of `-` is standard input. */
export async function* readLog(
  file: string,
  parser = new LogParser({ name: logName(file) }),
): AsyncGenerator<LogEntry[]> {
  const input =
    file === '-' ? process.stdin : createReadStream(file, { highWaterMark: CHUNK_BYTES });
  try {
    for await (const chunk of input as AsyncIterable<Uint8Array>) yield parser.push(chunk);
  } catch (error) {
    throw error instanceof Failure ? error : fileFailure('read', logName(file), error);
  }
  yield parser.end();
}
