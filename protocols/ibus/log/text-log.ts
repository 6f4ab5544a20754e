import { toHex } from '../../kernel/hex.js';
import type { TextEncoding } from '../../kernel/text-encoding.js';
import { flushFrames, NO_BYTES, readFrames } from '../framer.js';
import type { LogEntry, LogSource } from './entry.js';
import { type HexRun, joinedRuns, spacedRuns } from './hex-runs.js';
import type { LogClock } from './log-clock.js';

/** A longer line is read in pieces of this size, so that memory stays flat. */
const PIECE_CHARACTERS = 32 * 1024;
/** No time stamp is longer, nor is any word that holds one byte. */
const MARGIN = 80;

/** NavCoder's own reading of a frame follows this arrow, and quotes its data again. */
const DECODED = '-->';
const OWN_FRAME = '[SELF]';

/** Any text with frames in hex. A frame never continues on the next line. */
export class TextLog implements LogSource {
  skippedBytes = 0;
  readonly #decoder: InstanceType<typeof TextDecoder>;
  readonly #clock: LogClock;
  #unfinished = '';

  constructor(encoding: TextEncoding, clock: LogClock) {
    this.#decoder = new TextDecoder(encoding);
    this.#clock = clock;
  }

  push(chunk: Uint8Array): LogEntry[] {
    const entries: LogEntry[] = [];
    const text = this.#unfinished + this.#decoder.decode(chunk, { stream: true });
    const lines = text.split(/\r\n?|\n/);
    const last = lines.pop() ?? '';
    for (const line of lines) this.#readLine(this.#shorten(line, entries), entries);
    this.#unfinished = this.#shorten(last, entries);
    return entries;
  }

  end(): LogEntry[] {
    const entries: LogEntry[] = [];
    this.#readLine(this.#unfinished, entries);
    return entries;
  }

  /** Reads pieces off a long line, and gives what is left of it. */
  #shorten(line: string, entries: LogEntry[]): string {
    let rest = line;
    while (rest.length > PIECE_CHARACTERS + MARGIN) {
      const arrow = rest.lastIndexOf(DECODED, PIECE_CHARACTERS);
      if (arrow >= 0) return rest.slice(0, arrow + DECODED.length);
      rest = this.#readPiece(rest, entries);
    }
    return rest;
  }

  /** If the cut divides a frame, the start of that frame is written back in front of the rest. */
  #readPiece(line: string, entries: LogEntry[]): string {
    const gap = line.slice(PIECE_CHARACTERS, PIECE_CHARACTERS + MARGIN).search(/[\s,;:-]/);
    const cut = PIECE_CHARACTERS + Math.max(gap, 0);
    const runs = runsIn(line.slice(0, cut));
    const runsEnd = runs.at(-1)?.end ?? 0;
    const divided = /^[\s,;]*$/.test(line.slice(runsEnd, cut)) ? runs.pop() : undefined;
    this.#readRuns(line, runs, entries);
    if (!divided) return line.slice(Math.max(runsEnd, cut - MARGIN));

    const { frames, pending, skipped } = readFrames(NO_BYTES, divided.bytes);
    for (const frame of frames) entries.push({ frame });
    this.skippedBytes += skipped;
    const separator = gap < 0 ? '' : line.charAt(cut);
    return pending.length > 0
      ? toHex(pending, separator) + line.slice(cut)
      : line.slice(cut + separator.length);
  }

  #readLine(line: string, entries: LogEntry[]): void {
    const arrow = line.indexOf(DECODED);
    const text = arrow < 0 ? line : line.slice(0, arrow);
    this.#readRuns(text, runsIn(text), entries);
  }

  #readRuns(line: string, runs: HexRun[], entries: LogEntry[]): void {
    const [first] = runs;
    if (!first) return;
    const stamp = this.#clock.stamp(line.slice(0, Math.min(first.start, MARGIN)));
    const own = line.includes(OWN_FRAME);
    for (const { bytes } of runs) {
      const { frames, skipped } = flushFrames(bytes);
      this.skippedBytes += skipped;
      for (const frame of frames) entries.push({ frame, ...stamp, ...(own && { own }) });
    }
  }
}

/** A long word amid other text is more often a number or an address: it must be all frames. */
function runsIn(line: string): HexRun[] {
  const spaced = spacedRuns(line);
  if (spaced.length > 0) return spaced;
  return joinedRuns(line).filter(
    ({ start, end, bytes }) =>
      end - start === line.trim().length || flushFrames(bytes).skipped === 0,
  );
}
