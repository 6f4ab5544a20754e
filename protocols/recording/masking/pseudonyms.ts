// Masks any plain data. A value stays only if a rule here says so, so new events and fields are safe.
import { type Frame, isFrame } from '../../ibus/frame.js';
import { isBytes, isRecord } from '../../inspector/tagged-json.js';
import { fromHex, toHex } from '../../kernel/hex.js';
import { Secret } from '../../kernel/secret.js';
import { maskFrame } from './frames.js';
import { StandIns } from './stand-ins.js';

/** Under these names even a text that is one of the product's own words is a person's. */
const PRIVATE_FIELDS = new Set(
  `name number digit caller contact vin ssid text title label line row item path file folder message
   artist album genre operator host url topic prefix payload user username query`.split(/\s+/),
);
/** The field of a value whose key had to be masked. */
const UNKNOWN_FIELD = 'text';

const PRIVATE_NUMBERS = /^(?:lat|lon|lng|latitude|longitude|altitude|pin|passkey|digit|\d+)$/;
/** Any other number stays only if it is whole and below this: a count, a code or a level. */
const SMALL_NUMBER = 1_024;
const MEASURES = new Set(
  `time at since until due deadline ms s position duration delay seed count size bytes length rate
   km kmh rpm c cm v width height device inputs`.split(/\s+/),
);
/** Every other list of numbers may be a text. */
const NUMBER_LISTS = new Set(['sources', 'heard', 'configuration', 'loaded']);

const DEVICE_ADDRESS = /((?<![\da-f])[\da-f]{2}(?:[:_][\da-f]{2}){5})/i;
const STANDARD_UUID = /^0000[\da-f]{4}-0000-1000-8000-00805f9b34fb$/;
const HEX_BYTES = /^[\dA-F]{2}(?: [\dA-F]{2})+$/;
const SMALL_DIGITS = /^\d{1,3}$/;

/** `callerName` and `phone_numbers` end in `name` and `numbers`. */
const lastWordOf = (field: string): string =>
  (/(?:[A-Z]?[a-z]*|\d+)$/.exec(field)?.[0] ?? '').toLowerCase();

export function isPrivateField(field: string): boolean {
  const word = lastWordOf(field);
  return PRIVATE_FIELDS.has(word) || PRIVATE_FIELDS.has(word.replace(/s$/, ''));
}

/** The parts of a name such as `ibus.send` or `hfp/`. */
export const wordsIn = (name: string): string[] => name.split(/[.:/]/).filter(Boolean);

export class Pseudonyms {
  readonly #standIns = new StandIns();
  #lastFrame: Frame | undefined;

  /** `vocabulary` holds the product's words, and as `field=choice` those that a private field may hold. */
  constructor(private readonly vocabulary: ReadonlySet<string>) {}

  mask(value: unknown, field = ''): unknown {
    if (typeof value === 'string') return this.#maskText(value, field);
    if (typeof value === 'number') return this.#maskNumber(value, field);
    if (isBytes(value)) return this.#maskBytes(value);
    if (Array.isArray(value)) return this.#maskList(value, field);
    if (isRecord(value)) return this.#maskRecord(value, field);
    return typeof value === 'boolean' || value instanceof Secret || value === undefined
      ? value
      : null;
  }

  #maskRecord(record: Record<string, unknown>, field: string): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(record).map(([key, inner]) => {
        if (field === 'counters' && typeof inner === 'number' && this.#isOwn(key))
          return [key, inner];
        const name = SMALL_DIGITS.test(key) ? key : this.#maskName(key);
        const isKnown = name === key || DEVICE_ADDRESS.test(name);
        if (isKnown) return [name, this.mask(inner, key)];
        return [name, typeof inner === 'number' ? 0 : this.mask(inner, UNKNOWN_FIELD)];
      }),
    );
  }

  #maskList(list: unknown[], field: string): unknown[] {
    if (NUMBER_LISTS.has(field) && list.every(isByte)) return list;
    if (list.every(isByte)) return Array.from(this.#maskBytes(Uint8Array.from(list)));
    return list.map((item) => (typeof item === 'number' ? 0 : this.mask(item, field)));
  }

  /** The start of the frame that came just before, as of its echo, is masked as that frame was. */
  #maskBytes(bytes: Uint8Array): Uint8Array {
    if (isFrame(bytes)) this.#lastFrame = bytes;
    const frame = this.#lastFrame;
    return frame && bytes.every((byte, at) => byte === frame[at])
      ? Uint8Array.from(maskFrame(frame).subarray(0, bytes.length))
      : new Uint8Array(bytes.length);
  }

  #maskNumber(number: number, field: string): number {
    const word = lastWordOf(field);
    if (PRIVATE_NUMBERS.test(word) || field === UNKNOWN_FIELD) return 0;
    if (MEASURES.has(word) || !Number.isFinite(number)) return number;
    if (!Number.isInteger(number)) return 0;
    return Math.abs(number) < SMALL_NUMBER ? number : this.#standIns.number(number);
  }

  #maskText(text: string, field: string): string {
    if (this.vocabulary.has(`${field}=${text}`) || STANDARD_UUID.test(text)) return text;
    if (HEX_BYTES.test(text) && field === 'hex') return toHex(this.#maskBytes(fromHex(text)));
    // A made-up one would stop the clock's actor.
    if (lastWordOf(field) === 'zone') return 'UTC';
    return isPrivateField(field) ? this.#standIns.text(text) : this.#maskName(text);
  }

  /** A name such as `avrcp:ADDRESS` keeps its own words, and its address matches the same one elsewhere. */
  #maskName(name: string): string {
    if (this.#isOwn(name)) return name;
    const [start = '', address, ...rest] = name.split(DEVICE_ADDRESS);
    const isKept = (part: string): boolean => part === '' || this.#isOwn(part);
    if (address === undefined || !isKept(start) || !isKept(rest.join('')))
      return this.#standIns.text(name);
    return start + this.#standIns.address(address) + rest.join('');
  }

  #isOwn(name: string): boolean {
    const words = wordsIn(name);
    const isOwnWord = (word: string, index: number): boolean =>
      this.vocabulary.has(word) ||
      (index > 0 && index >= words.length - 2 && SMALL_DIGITS.test(word));
    return words.every(isOwnWord);
  }
}

const isByte = (value: unknown): value is number =>
  typeof value === 'number' && value === (value & 0xff);
