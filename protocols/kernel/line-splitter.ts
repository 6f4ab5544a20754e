export interface LineOptions {
  /** What ends a line: CR, LF or both, unless set. */
  ending?: RegExp;
  /** Given a line, or the start of one, that is past the limit. Returns what to keep, or throws. */
  shorten?: (line: string) => string;
}

/**
 * Splits text into lines, however it is cut into chunks, and in bounded memory. A line past the
 * limit comes out with one character too many, so that `line.length > maxLength` tells it.
 *
 * @example
 * for (const line of splitter.push(decoder.decode(chunk, { stream: true }))) read(line);
 */
export class LineSplitter {
  readonly #maxLength: number;
  readonly #ending: RegExp;
  readonly #shorten: (line: string) => string;
  /** The start of the next line. It is kept apart, so that it is searched only once. */
  #searched = '';
  #unsearched = '';
  #afterCr = false;

  constructor(maxLength: number, { ending, shorten }: LineOptions = {}) {
    this.#maxLength = maxLength;
    this.#ending = ending ?? /\r\n?|\n/;
    this.#shorten = shorten ?? ((line) => line.slice(0, maxLength + 1));
  }

  /** What has been pushed, and not yet read. */
  get unread(): string {
    return this.#searched + this.#unsearched;
  }

  /** Whether the line that has yet to end is already past the limit. */
  get isOverlong(): boolean {
    return this.#searched.length > this.#maxLength;
  }

  push(text: string): this {
    if (text === '') return this;
    this.#unsearched += this.#afterCr && text.startsWith('\n') ? text.slice(1) : text;
    this.#afterCr = false;
    return this;
  }

  /** The next whole line, without its ending. */
  nextLine(): string | undefined {
    const text = this.#unsearched;
    const end = this.#ending.exec(text);
    // The last CRs may prove to be part of an ending.
    const length = end?.index ?? text.length - (/\r*$/.exec(text.slice(-2))?.[0].length ?? 0);
    this.#searched += text.slice(0, length);
    this.#unsearched = text.slice(length + (end?.[0].length ?? 0));
    if (this.isOverlong) this.#searched = this.#shorten(this.#searched);
    if (!end) return undefined;
    this.#afterCr = end[0] === '\r' && this.#unsearched === '';
    const line = this.#searched;
    this.#searched = '';
    return line;
  }

  *[Symbol.iterator](): Generator<string> {
    for (let line = this.nextLine(); line !== undefined; line = this.nextLine()) yield line;
  }

  /** Reads past line endings: counted data between lines or, with no length, all that is left. */
  take(length = Infinity): string {
    const { unread } = this;
    this.#searched = '';
    this.#unsearched = unread.slice(length);
    return unread.slice(0, length);
  }
}
