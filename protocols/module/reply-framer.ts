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

const CR = 0x0d;
const LF = 0x0a;
/** Events between data and its result are searched no further than this. */
const LOOK_AHEAD_BYTES = 4 * MAX_LINE_BYTES;

/**
 * Splits what a module sends into lines and data, however the bytes are chunked.
 *
 * Data has no marker of its own, and an event or `CMDRSP:ERROR` may stand where it is expected. Bytes
 * that read as such a line are taken for data only if what follows them is the proper end of data.
 * Until that is known the framer is `undecided`, and `settle` ends the wait.
 */
export class ReplyFramer {
  #buffer: Buffer = Buffer.alloc(0);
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
    this.#buffer = Buffer.concat([this.#buffer, bytes]);
    return this.#frames(false);
  }

  /** Call when the module has fallen silent. */
  settle(): Frame[] {
    return this.#frames(true);
  }

  /** Forgets half a line or half a piece, such as a reset leaves behind. */
  clear(): void {
    this.#buffer = Buffer.alloc(0);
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
    } else if (this.#buffer.length < end || this.#mayBecomeLine()) return false;

    const data = new Uint8Array(this.#take(end).subarray(expected.prefix.length));
    frames.push({ kind: 'data', data, prefix: expected.prefix });
    const remaining = expected.remaining - data.length;
    this.#expected = remaining > 0 ? { ...expected, remaining, prefix: '' } : undefined;
    this.#afterData = true;
    return true;
  }

  /** The whole line at the front, if it is one that may come in place of data. */
  #interruption(): string | undefined {
    const end = this.#buffer.indexOf(LF);
    if (end < 0 || end > MAX_LINE_BYTES) return undefined;
    const line = this.#buffer.toString('utf8', 0, end).trimEnd();
    return line === ERROR || isUnsolicited(line) ? line : undefined;
  }

  /** Short data may be the start of an event whose line end is still on its way. */
  #mayBecomeLine(): boolean {
    return !this.#buffer.includes(LF) && this.#buffer.length <= MAX_LINE_BYTES;
  }

  /** Undefined while too little has arrived to tell. */
  #dataEndsAt(end: number, expected: ExpectedData): boolean | undefined {
    const after = this.#buffer.toString('utf8', end, end + LOOK_AHEAD_BYTES);
    if (after === '' || after === '\r') return undefined;
    if (!/^\r?\n/.test(after)) return false;
    if (!expected.endsReply || expected.remaining > expected.pieceBytes) return true;
    const wholeLines = after.split(/\r?\n/).slice(1, -1);
    const next = wholeLines.find((line) => !isUnsolicited(line));
    if (next !== undefined) return next.trimEnd() === OK;
    return this.#buffer.length < end + LOOK_AHEAD_BYTES ? undefined : false;
  }

  #skipLineEnd(): boolean {
    const [first, second] = this.#buffer;
    if (first === undefined || (first === CR && second === undefined)) return false;
    if (first === LF) this.#take(1);
    else if (first === CR && second === LF) this.#take(2);
    this.#afterData = false;
    return true;
  }

  #takeLine(frames: Frame[]): boolean {
    const end = this.#buffer.indexOf(LF);
    const length = end < 0 ? this.#buffer.length : end;
    const textLength = length - (this.#buffer[length - 1] === CR ? 1 : 0);
    if (textLength > MAX_LINE_BYTES && !this.#skippingLine) {
      frames.push({ kind: 'overlong' });
      this.#skippingLine = true;
    }
    if (end < 0) {
      if (this.#skippingLine) this.#take(length);
      return false;
    }
    const line = this.#take(end + 1);
    if (this.#skippingLine) this.#skippingLine = false;
    else this.#noteLine(line.toString('utf8', 0, textLength).replace(/^[\0\r]+|\r+$/g, ''), frames);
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

  #take(length: number): Buffer {
    const taken = this.#buffer.subarray(0, length);
    this.#buffer = this.#buffer.subarray(length);
    return taken;
  }
}
