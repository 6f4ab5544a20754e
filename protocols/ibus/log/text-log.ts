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
    return this.push(NO_BYTES).concat(this.#readLine(this.#unfinished, []));
  }

  /** Reads pieces off a long line. The start of a frame that a cut divides is written back. */
  #shorten(line: string, entries: LogEntry[]): string {
    let rest = line;
    while (rest.length > PIECE_CHARACTERS + MARGIN) {
      const gap = rest.slice(PIECE_CHARACTERS, PIECE_CHARACTERS + MARGIN).search(/[\s,;:-]/);
      const piece = rest.slice(0, PIECE_CHARACTERS + Math.max(gap, 0));
      if (rest.lastIndexOf(DECODED, piece.length) >= 0) {
        return rest.slice(0, rest.indexOf(DECODED) + DECODED.length);
      }
      const runs = runsIn(piece);
      const open = /^[\s,;]*$/.test(piece.slice(runs.at(-1)?.end)) ? runs.pop() : undefined;
      this.#readRuns(piece, runs, entries);
      const { frames, pending, skipped } = readFrames(NO_BYTES, open?.bytes ?? NO_BYTES);
      for (const frame of frames) entries.push({ frame });
      this.skippedBytes += skipped;
      rest = rest.slice(piece.length);
      const separator = gap < 0 ? '' : rest.charAt(0);
      // With no open run, the last word or two may still be the start of one.
      const carried = open
        ? toHex(pending, separator)
        : (/(?:[\s,;]+\w+){1,2}[,;]?$/.exec(piece.slice(-MARGIN))?.[0] ?? '');
      rest = carried ? carried + rest : rest.slice(separator.length);
    }
    return rest;
  }

  #readLine(line: string, entries: LogEntry[]): LogEntry[] {
    const arrow = line.indexOf(DECODED);
    const text = arrow < 0 ? line : line.slice(0, arrow);
    this.#readRuns(text, runsIn(text), entries);
    return entries;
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
