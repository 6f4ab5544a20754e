import { toHex } from '../../kernel/hex.js';
import { LineSplitter } from '../../kernel/line-splitter.js';
import type { TextEncoding } from '../../kernel/text-encoding.js';
import { NO_BYTES, readFrames } from '../framer.js';
import type { LogEntry, LogSource } from './entry.js';
import { type FramedRun, framedRunsIn, isEvidenceOfLog } from './line-frames.js';
import type { LogClock } from './log-clock.js';

/** A longer line is read in pieces of this size, so that memory stays flat. */
const PIECE_CHARACTERS = 32 * 1024;
/** No time stamp is longer, nor is any word that holds one byte. */
const MARGIN = 80;

/** NavCoder's own reading of a frame follows this arrow, and quotes its data again. */
const DECODED = '-->';
const OWN_FRAME = '[SELF]';
/** Node.js and JSON print a longer array over several lines, after a line that ends in `[`. */
const ARRAY_ROW = /^[\d\s,]+$/;

/** Any text with frames written as numbers. Only an array continues on the next line. */
export class TextLog implements LogSource {
  skippedBytes = 0;
  /** Runs of bytes that were frames and nothing else. */
  wholeRuns = 0;
  messagesWithoutChecksum = 0;
  hasEvidence = false;
  readonly #decoder: InstanceType<typeof TextDecoder>;
  readonly #clock: LogClock;
  readonly #lines = new LineSplitter(PIECE_CHARACTERS + MARGIN, {
    shorten: (line) => this.#shorten(line),
  });
  #openArray = '';
  #entries: LogEntry[] = [];

  constructor(encoding: TextEncoding, clock: LogClock) {
    this.#decoder = new TextDecoder(encoding);
    this.#clock = clock;
  }

  push(chunk: Uint8Array): LogEntry[] {
    this.#entries = [];
    for (const line of this.#lines.push(this.#decoder.decode(chunk, { stream: true }))) {
      this.#takeLine(line);
    }
    return this.#entries;
  }

  end(): LogEntry[] {
    this.#entries = [];
    this.#takeLine(this.#lines.take());
    this.#takeLine('');
    return this.#entries;
  }

  #takeLine(line: string): void {
    if (this.#openArray && ARRAY_ROW.test(line)) {
      this.#openArray = this.#shorten(`${this.#openArray} ${line.trim()}`);
      return;
    }
    if (this.#openArray) this.#readLine(this.#openArray);
    this.#openArray = line.trimEnd().endsWith('[') ? line : '';
    if (!this.#openArray) this.#readLine(line);
  }

  /** Reads pieces off a long line, and gives what is left of it. */
  #shorten(line: string): string {
    let rest = line;
    while (rest.length > PIECE_CHARACTERS + MARGIN) {
      const arrow = rest.lastIndexOf(DECODED, PIECE_CHARACTERS);
      if (arrow >= 0) return rest.slice(0, arrow + DECODED.length);
      rest = this.#readPiece(rest);
    }
    return rest;
  }

  /** If the cut divides a frame, the start of that frame is written back in front of the rest. */
  #readPiece(line: string): string {
    const gap = line.slice(PIECE_CHARACTERS, PIECE_CHARACTERS + MARGIN).search(/[\s,;:-]/);
    const cut = PIECE_CHARACTERS + Math.max(gap, 0);
    const runs = framedRunsIn(line.slice(0, cut));
    this.hasEvidence ||= runs.some(isEvidenceOfLog);
    const runsEnd = runs.at(-1)?.run.end ?? 0;
    const divided = /^[\s,;'"]*$/.test(line.slice(runsEnd, cut)) ? runs.pop()?.run : undefined;
    this.#readRuns(line, runs);
    if (!divided) return line.slice(Math.max(runsEnd, cut - MARGIN));

    const { frames, pending, skipped } = readFrames(NO_BYTES, divided.bytes);
    for (const frame of frames) this.#entries.push({ frame });
    this.skippedBytes += skipped;
    if (divided.isDecimal) return `${pending.join(' ')} ${line.slice(cut)}`;
    const separator = gap < 0 ? '' : line.charAt(cut);
    return pending.length > 0
      ? toHex(pending, separator) + line.slice(cut)
      : line.slice(cut + separator.length);
  }

  #readLine(line: string): void {
    const arrow = line.indexOf(DECODED);
    const text = arrow < 0 ? line : line.slice(0, arrow);
    this.#readRuns(text, framedRunsIn(text));
  }

  #readRuns(line: string, runs: FramedRun[]): void {
    const [first] = runs;
    if (!first) return;
    const stamp = this.#clock.stamp(line.slice(0, Math.min(first.run.start, MARGIN)));
    const own = line.includes(OWN_FRAME);
    this.hasEvidence ||= runs.some(isEvidenceOfLog);
    for (const { frames, skipped, fault } of runs) {
      this.skippedBytes += skipped;
      if (skipped === 0) this.wholeRuns++;
      if (fault === 'noChecksum') this.messagesWithoutChecksum++;
      for (const frame of frames) this.#entries.push({ frame, ...stamp, ...(own && { own }) });
    }
  }
}
