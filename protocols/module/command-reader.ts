import { LineSplitter } from '../kernel/line-splitter.js';
import type { AtCommand, UnknownCommand } from './calls.js';
import { parseCommand } from './command-syntax.js';
import { MAX_DATA_BYTES, MAX_LINE_BYTES } from './limits.js';

export const MAX_UNREAD_BYTES = 2 * MAX_DATA_BYTES;

/** A module's input buffer. What the bytes are, a command or data, depends on which is asked for. */
export class CommandReader {
  /** One character for each byte. */
  readonly #input = new LineSplitter(MAX_LINE_BYTES);

  /** Returns how many bytes found no room. */
  push(bytes: Uint8Array): number {
    const kept = bytes.subarray(0, MAX_UNREAD_BYTES - this.#input.unread.length);
    this.#input.push(Buffer.from(kept).toString('latin1'));
    return bytes.length - kept.length;
  }

  /** A line ends with CR, LF or both. Blank ones are skipped, and one past the limit is unknown. */
  nextCommand(): AtCommand | UnknownCommand | undefined {
    for (const line of this.#input) {
      if (line.length > MAX_LINE_BYTES) return { name: 'UNKNOWN' };
      const text = Buffer.from(line, 'latin1').toString();
      if (text.trim() !== '') return parseCommand(text);
    }
    return undefined;
  }

  nextData(length: number): Uint8Array | undefined {
    if (this.#input.unread.length < length) return undefined;
    return Buffer.from(this.#input.take(length), 'latin1');
  }

  clear(): void {
    this.#input.take();
  }
}
