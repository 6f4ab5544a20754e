import { fromHex } from '../../kernel/hex.js';
import { LineSplitter } from '../../kernel/line-splitter.js';
import type { TextEncoding } from '../../kernel/text-encoding.js';
import { NO_BYTES } from '../framer.js';
import type { LogEntry, LogSource } from './entry.js';
import { RawLog } from './raw-log.js';

/** An offset, and bytes up to the column of text: as `xxd` prints them, and as `hexdump -C` does. */
const XXD_ROW = /^\s*([\da-f]{8}):((?: (?:[\da-f]{2})+)+)/i;
const HEXDUMP_ROW = /^\s*([\da-f]{6,8})\b((?: {1,2}[\da-f]{2}\b)*)/i;
/** `xxd -p` and `od -An` print no offset. */
const BARE_ROW = /^\s*(?:[\da-f]{2} ?)+\s*$/i;
/** `od` counts in octal, with this many digits. */
const OCTAL_DIGITS = 7;
const MIN_BARE_ROW_BYTES = 8;
const MAX_ROW_CHARACTERS = 2_048;
/** A `*` stands for rows like the one before it. More than this many bytes of them are no traffic. */
const MAX_REPEATED_BYTES = 4_096;

interface Row {
  offset?: number;
  bytes: Uint8Array;
}

function readRow(line: string, hasOffsets: boolean): Row | undefined {
  if (!hasOffsets) return BARE_ROW.test(line) ? { bytes: fromHex(line) } : undefined;
  const [, offset, hex = ''] = XXD_ROW.exec(line) ?? HEXDUMP_ROW.exec(line) ?? [];
  if (offset === undefined) return undefined;
  return { offset: parseInt(offset, offset.length === OCTAL_DIGITS ? 8 : 16), bytes: fromHex(hex) };
}

function firstRows(text: string, hasOffsets: boolean): Row[] {
  const lines = text.slice(0, 4 * MAX_ROW_CHARACTERS).split(/[\r\n]+/, 10);
  return lines.flatMap((line) => readRow(line, hasOffsets) ?? []);
}

/** Each offset of a dump counts the bytes before it, as no time stamp does. */
function startsWithOffsets(text: string): boolean {
  const [first, second] = firstRows(text, true);
  return (
    first?.offset === 0 && (second ? second.offset === first.bytes.length : XXD_ROW.test(text))
  );
}

/** Rows with offsets, or rows of one width. */
export function mayBeHexDump(text: string): boolean {
  const [width = 0, ...others] = firstRows(text, false).map(({ bytes }) => bytes.length);
  const isEven = others.length > 0 && others.slice(0, -1).every((other) => other === width);
  return startsWithOffsets(text) || (width >= MIN_BARE_ROW_BYTES && isEven);
}

/** A hex dump of a serial port's bytes, whose rows take no notice of frames. */
export class DumpLog implements LogSource {
  readonly #decoder: InstanceType<typeof TextDecoder>;
  readonly #lines = new LineSplitter(MAX_ROW_CHARACTERS);
  readonly #raw = new RawLog();
  readonly #hasOffsets: boolean;
  #last: Row = { bytes: NO_BYTES };
  #repeats = false;

  constructor(encoding: TextEncoding, start: Uint8Array) {
    this.#decoder = new TextDecoder(encoding);
    this.#hasOffsets = startsWithOffsets(new TextDecoder(encoding).decode(start));
  }

  get skippedBytes(): number {
    return this.#raw.skippedBytes;
  }

  push(chunk: Uint8Array): LogEntry[] {
    const lines = [...this.#lines.push(this.#decoder.decode(chunk, { stream: true }))];
    return lines.flatMap((line) => this.#readLine(line));
  }

  end(): LogEntry[] {
    return [...this.#readLine(this.#lines.take()), ...this.#raw.end()];
  }

  #readLine(line: string): LogEntry[] {
    const row = readRow(line, this.#hasOffsets);
    if (!row) {
      this.#repeats ||= line.trim() === '*';
      return [];
    }
    const { offset = 0, bytes } = this.#last;
    const missing = this.#repeats ? Math.max((row.offset ?? 0) - offset - bytes.length, 0) : 0;
    const length = Math.min(missing, MAX_REPEATED_BYTES);
    const repeated = Uint8Array.from({ length }, (_, index) => bytes[index % bytes.length] ?? 0);
    this.#raw.skippedBytes += missing - length;
    [this.#last, this.#repeats] = [row, false];
    return [...this.#raw.push(repeated), ...this.#raw.push(row.bytes)];
  }
}
