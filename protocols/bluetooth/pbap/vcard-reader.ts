import { LineSplitter } from '../../kernel/line-splitter.js';
import { sniffEncoding } from '../../kernel/text-encoding.js';
import { parseProperty, type VCardProperty } from './vcard-property.js';

/** For a property that is kept. A photo may be of any size, since it is passed over. */
const MAX_PROPERTY_LENGTH = 4096;
const MAX_PROPERTIES = 64;

const WANTED = /^(?:[\w-]+\.)?(?:BEGIN|END|AGENT|FN|N|ORG|TEL|X-IRMC-CALL-DATETIME)[;:]/i;
/** As much as `sniffEncoding` needs to tell UTF-16 with no mark. */
const SNIFFED_BYTES = 16;
/** CR CR LF is one ending: it is what a second conversion makes of CR LF. */
const LINE_ENDING = /\r{0,2}\n|\r(?=[^\n]{2}|[^\r\n])/;

/** The properties of one card that a telephone has a use for. */
export type VCard = VCardProperty[];

/**
 * Reads vCards 2.1 and 3.0 from chunks of any size, in constant memory. It works on one character
 * for each byte, because each property may have a charset of its own, and a fold may split a letter.
 */
export class VCardReader {
  #start: Buffer | undefined = Buffer.alloc(0);
  #utf16: InstanceType<typeof TextDecoder> | undefined;
  readonly #lines = new LineSplitter(MAX_PROPERTY_LENGTH, { ending: LINE_ENDING });
  /** The unfolded text so far of a wanted property. */
  #property: string | undefined;
  #isQuotedPrintable = false;
  #hasSoftBreak = false;
  #card: VCard | undefined;
  #agent: 'announced' | 'open' | undefined;
  #isVersion2 = false;
  #finished: VCard[] = [];

  read(chunk: Uint8Array): VCard[] {
    for (const line of this.#lines.push(this.#bytesAsText(chunk))) this.#takeLine(line);
    return this.#finished.splice(0);
  }

  /** The last cards. One that was cut short is left out: its number may be cut too. */
  end(): VCard[] {
    this.#takeLine(this.#lines.take().trimEnd());
    this.#finishProperty();
    return this.#finished.splice(0);
  }

  #bytesAsText(chunk: Uint8Array): string {
    let bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    if (this.#start) {
      bytes = this.#start = Buffer.concat([this.#start, bytes]);
      if (bytes.length < SNIFFED_BYTES) return '';
      this.#start = undefined;
      const encoding = sniffEncoding(bytes);
      if (encoding !== 'utf-8') this.#utf16 = new TextDecoder(encoding);
    }
    if (this.#utf16) bytes = Buffer.from(this.#utf16.decode(bytes, { stream: true }));
    return bytes.toString('latin1');
  }

  #takeLine(line: string): void {
    const open = this.#property;
    if (this.#hasSoftBreak && !/^END:VCARD\s*$/i.test(line)) {
      if (open !== undefined) this.#keep(open.slice(0, -1) + line);
    } else if (line.startsWith(' ') || line.startsWith('\t')) {
      if (open !== undefined) this.#keep(open + this.#unfold(line));
    } else {
      this.#finishProperty();
      // Files that were joined together have a byte-order mark before each part.
      const text = line.startsWith('\xef\xbb\xbf') ? line.slice(3) : line;
      this.#isQuotedPrintable = /^[^:]*QUOTED-PRINTABLE/i.test(text);
      if (WANTED.test(text)) this.#keep(text);
      else if (/^VERSION:/i.test(text)) this.#isVersion2 = text.includes('2.1');
    }
    this.#hasSoftBreak = this.#isQuotedPrintable && line.endsWith('=');
  }

  /** Version 2.1 folds at a space that belongs to the text; 3.0 folds anywhere, and adds one. */
  #unfold(line: string): string {
    const splitsLetter = this.#isQuotedPrintable || /^.[\x80-\xbf]/.test(line);
    return this.#isVersion2 && !splitsLetter ? line : line.slice(1);
  }

  #keep(text: string): void {
    this.#property = text.length > MAX_PROPERTY_LENGTH ? undefined : text;
  }

  #finishProperty(): void {
    if (this.#property === undefined) return;
    const property = parseProperty(this.#property);
    this.#property = undefined;
    // In 2.1 an `AGENT` is a card within the card. Its numbers are somebody else's.
    if (this.#agent === 'open') {
      if (property.name === 'END') this.#agent = undefined;
    } else if (this.#agent === 'announced' && property.name === 'BEGIN') {
      this.#agent = 'open';
    } else {
      this.#agent = property.name === 'AGENT' ? 'announced' : undefined;
      this.#addToCard(property);
    }
  }

  #addToCard(property: VCardProperty): void {
    if (property.name === 'BEGIN') this.#card = [];
    else if (property.name === 'END') {
      if (this.#card) this.#finished.push(this.#card);
      this.#card = undefined;
    } else if (this.#card && this.#card.length < MAX_PROPERTIES) this.#card.push(property);
  }
}
