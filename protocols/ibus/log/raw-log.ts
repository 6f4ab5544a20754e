import { flushFrames, type Framing, NO_BYTES, readFrames } from '../framer.js';
import type { LogEntry, LogSource } from './entry.js';

/** The bytes of a serial port, as they came. */
export class RawLog implements LogSource {
  skippedBytes = 0;
  #pending = NO_BYTES;

  push(chunk: Uint8Array): LogEntry[] {
    return this.#take(readFrames(this.#pending, chunk));
  }

  end(): LogEntry[] {
    return this.#take(flushFrames(this.#pending));
  }

  #take({ frames, pending, skipped }: Framing): LogEntry[] {
    this.#pending = pending;
    this.skippedBytes += skipped;
    return frames.map((frame) => ({ frame }));
  }
}
