import { LineSplitter } from '../kernel/line-splitter.js';
import { parseBodyAnnouncement } from './http-exchange.js';
import { BODY_PIECE_BYTES, MAX_LINE_BYTES } from './limits.js';
import { ERROR, isUnsolicited, OK } from './reports.js';

export type Frame =
  | { kind: 'line'; text: string }
  /** Socket data or a piece of an HTTP body, after the `prefix` that shared its line. */
  | { kind: 'data'; data: Uint8Array; prefix: string }
  | { kind: 'overlong' };

interface ExpectedData {
  remaining: number;
  pieceBytes: number;
  prefix: string;
  /** Whether the result follows the last piece. */
  endsReply: boolean;
}

const LINE_ENDING = /\r?\n/;
/** Events between data and its result are searched no further than this. */
const LOOK_AHEAD_BYTES = 4 * MAX_LINE_BYTES;

const bytesOf = (input: string): Buffer => Buffer.from(input, 'latin1');

/**
 * Splits what a module sends into lines and data, however the bytes are chunked.
 *
 * Data has no marker of its own, and an event or `CMDRSP:ERROR` may stand where it is expected. Bytes
 * that read as such a line are taken for data only if what follows them is the proper end of data.
 * Until that is known the framer is `undecided`, and `settle` ends the wait.
 */
export class ReplyFramer {
  /** One character for each byte. */
  readonly #input = new LineSplitter(MAX_LINE_BYTES, { ending: LINE_ENDING });
  #expected: ExpectedData | undefined;
  #skippingLine = false;
  #afterData = false;

  get undecided(): boolean {
    return this.#expected !== undefined && this.#interruption() !== undefined;
  }

  /** The next reply holds this much socket data; 0 for none. */
  expectData(size: number): void {
    this.#expected =
      size > 0 ? { remaining: size, pieceBytes: size, prefix: '', endsReply: true } : undefined;
  }

  push(bytes: Uint8Array): Frame[] {
    this.#input.push(Buffer.from(bytes).toString('latin1'));
    return this.#frames(false);
  }

  /** Call when the module has fallen silent. */
  settle(): Frame[] {
    return this.#frames(true);
  }

  /** Forgets half a line or half a piece, such as a reset leaves behind. */
  clear(): void {
    this.#input.take();
    this.#expected = undefined;
    this.#skippingLine = this.#afterData = false;
  }

  #frames(isSilent: boolean): Frame[] {
    const frames: Frame[] = [];
    while (this.#step(frames, isSilent));
    return frames;
  }

  /** Says whether it made progress. */
  #step(frames: Frame[], isSilent: boolean): boolean {
    if (this.#afterData) return this.#skipLineEnd();
    const expected = this.#expected;
    if (!expected || this.#skippingLine) return this.#takeLine(frames);
    const end = expected.prefix.length + Math.min(expected.remaining, expected.pieceBytes);
    if (this.#interruption() !== undefined) {
      const isData = this.#dataEndsAt(end, expected);
      if (isData === undefined && !isSilent) return false;
      if (!isData) return this.#takeLine(frames);
    } else if (this.#input.unread.length < end || this.#mayBecomeLine()) return false;

    const data = new Uint8Array(bytesOf(this.#input.take(end).slice(expected.prefix.length)));
    frames.push({ kind: 'data', data, prefix: expected.prefix });
    const remaining = expected.remaining - data.length;
    this.#expected = remaining > 0 ? { ...expected, remaining, prefix: '' } : undefined;
    this.#afterData = true;
    return true;
  }

  /** The whole line at the front, if it is one that may come in place of data. */
  #interruption(): string | undefined {
    const { unread } = this.#input;
    const end = unread.indexOf('\n');
    if (end < 0 || end > MAX_LINE_BYTES) return undefined;
    const line = bytesOf(unread.slice(0, end)).toString().trimEnd();
    return line === ERROR || isUnsolicited(line) ? line : undefined;
  }

  /** Short data may be the start of an event whose line end is still on its way. */
  #mayBecomeLine(): boolean {
    const { unread } = this.#input;
    return !unread.includes('\n') && unread.length <= MAX_LINE_BYTES;
  }

  /** Undefined while too little has arrived to tell. */
  #dataEndsAt(end: number, expected: ExpectedData): boolean | undefined {
    const after = bytesOf(this.#input.unread.slice(end, end + LOOK_AHEAD_BYTES)).toString();
    if (after === '' || after === '\r') return undefined;
    if (!/^\r?\n/.test(after)) return false;
    if (!expected.endsReply || expected.remaining > expected.pieceBytes) return true;
    const wholeLines = after.split(LINE_ENDING).slice(1, -1);
    const next = wholeLines.find((line) => !isUnsolicited(line));
    if (next !== undefined) return next.trimEnd() === OK;
    return this.#input.unread.length < end + LOOK_AHEAD_BYTES ? undefined : false;
  }

  #skipLineEnd(): boolean {
    const { unread } = this.#input;
    if (unread === '' || unread === '\r') return false;
    this.#input.take(/^\r?\n/.exec(unread)?.[0].length ?? 0);
    this.#afterData = false;
    return true;
  }

  #takeLine(frames: Frame[]): boolean {
    const line = this.#input.nextLine();
    const isOverlong = line === undefined ? this.#input.isOverlong : line.length > MAX_LINE_BYTES;
    if (isOverlong && !this.#skippingLine) frames.push({ kind: 'overlong' });
    this.#skippingLine = isOverlong && line === undefined;
    if (line === undefined) return false;
    if (!isOverlong) this.#noteLine(bytesOf(line.replace(/^[\0\r]+|\r+$/g, '')).toString(), frames);
    return true;
  }

  #noteLine(line: string, frames: Frame[]): void {
    if (line === '') return;
    // Other lines keep their last spaces, which may be an SSID's.
    const text = [OK, ERROR].find((result) => result === line.trimEnd()) ?? line;
    frames.push({ kind: 'line', text });
    const body = parseBodyAnnouncement(text);
    if (text === OK || text === ERROR || body?.length === 0) this.#expected = undefined;
    else if (body) {
      const endsReply = !text.startsWith('webclient');
      const { length: remaining, prefix } = body;
      this.#expected = { remaining, pieceBytes: BODY_PIECE_BYTES, prefix, endsReply };
    }
  }
}
