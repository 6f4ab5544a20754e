import { closeSync, fstatSync, open, readSync, type Stats } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { promisify } from 'node:util';

import { fileFailure } from '../kernel/file-failure.js';
import { gunzipIfNeeded } from './gunzip.js';

/** Large enough to make system calls rare, small enough to stay in the processor's cache. */
const CHUNK_BYTES = 512 * 1024;

export interface CaptureSource {
  stats: Stats;
  /** Of the file as it is stored. */
  bytesRead: number;
  /** Decompressed. Each chunk is valid until the next is asked for. They end early on `stop`. */
  chunks(stop: AbortSignal): AsyncIterable<Uint8Array>;
}

/** A file, a named pipe, or standard input for `-`. */
export async function openCapture(path: string): Promise<CaptureSource> {
  const name = path === '-' ? 'standard input' : path;
  const fail = (error: unknown): never => {
    throw fileFailure('read', name, error);
  };
  const descriptor = path === '-' ? 0 : await promisify(open)(path, 'r').catch(fail);
  const stats = fstatSync(descriptor);

  async function* stored(stop: AbortSignal): AsyncIterable<Uint8Array> {
    const isPipe = stats.isFIFO() || (descriptor === 0 && !stats.isFile());
    const chunks: AsyncIterable<Uint8Array> = isPipe
      ? addAbortSignal(stop, streamOf(descriptor))
      : readFile(descriptor);
    try {
      for await (const chunk of chunks) {
        if (stop.aborted) return;
        source.bytesRead += chunk.length;
        yield chunk;
      }
    } catch (error) {
      if (!stop.aborted) fail(error);
    }
  }

  const source: CaptureSource = {
    stats,
    bytesRead: 0,
    chunks: (stop) => gunzipIfNeeded(stored(stop)),
  };
  return source;
}

/** A blocking read of a quiet pipe could not be interrupted. */
function streamOf(descriptor: number): Readable {
  if (descriptor === 0) return process.stdin;
  const { Socket } = process.getBuiltinModule('node:net');
  return new Socket({ fd: descriptor, writable: false });
}

/** Synchronous: handing each read to another thread costs more than the read does. */
async function* readFile(descriptor: number): AsyncIterable<Uint8Array> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    for (let length; (length = readSync(descriptor, buffer)) > 0;) {
      yield buffer.subarray(0, length);
      // Lets signals and the inspector have their turn.
      await new Promise(setImmediate);
    }
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}
