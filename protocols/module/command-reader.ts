import type { AtCommand, UnknownCommand } from './calls.js';
import { parseCommand } from './command-syntax.js';
import { MAX_DATA_BYTES, MAX_LINE_BYTES } from './limits.js';

export const MAX_UNREAD_BYTES = 2 * MAX_DATA_BYTES;
const CR = 0x0d;
const LF = 0x0a;

/** A module's input buffer. What the bytes are, a command or data, depends on which is asked for. */
export class CommandReader {
  #buffer: Buffer = Buffer.alloc(0);
  #isOverlong = false;
  #afterCr = false;

  /** Returns how many bytes found no room. */
  push(bytes: Uint8Array): number {
    const kept = bytes.subarray(0, MAX_UNREAD_BYTES - this.#buffer.length);
    this.#buffer = Buffer.concat([this.#buffer, kept]);
    return bytes.length - kept.length;
  }

  /** A line ends with CR, LF or both. Blank ones are skipped, and one past the limit is unknown. */
  nextCommand(): AtCommand | UnknownCommand | undefined {
    for (;;) {
      const end = this.#buffer.findIndex((byte) => byte === CR || byte === LF);
      this.#isOverlong ||= (end < 0 ? this.#buffer.length : end) > MAX_LINE_BYTES;
      if (end < 0) {
        if (this.#isOverlong) this.clear();
        return undefined;
      }
      this.#afterCr = this.#buffer[end] === CR;
      const line = this.#take(end + 1).toString('utf8', 0, end);
      const wasOverlong = this.#isOverlong;
      this.#isOverlong = false;
      if (wasOverlong) return { name: 'UNKNOWN' };
      if (line.trim() !== '') return parseCommand(line);
    }
  }

  nextData(length: number): Uint8Array | undefined {
    if (this.#afterCr && this.#buffer.length > 0) {
      if (this.#buffer[0] === LF) this.#take(1);
      this.#afterCr = false;
    }
    return this.#buffer.length >= length ? this.#take(length) : undefined;
  }

  clear(): void {
    this.#buffer = Buffer.alloc(0);
  }

  #take(length: number): Buffer {
    const taken = this.#buffer.subarray(0, length);
    this.#buffer = this.#buffer.subarray(length);
    return taken;
  }
}
