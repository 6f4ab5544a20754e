import { isFrame } from '../../ibus/frame.js';
import { hexByte } from '../../kernel/hex.js';
import { isBytes, isRecord } from '../../inspector/tagged-json.js';
import { maskFrame, PRIVATE_MESSAGES } from './bus-bytes.js';

/** Under these names even a text that looks like one of the product's own words is a person's. */
const PRIVATE_FIELDS = new Set(
  `name number digit caller contact vin ssid text title label line row item path file folder
   artist album operator host url topic user username query`.split(/\s+/),
);
const COORDINATE_FIELD = /latitude|longitude|altitude/i;
/** The product's own words: `playing`, `ibus.send`, `hfp/`, a UUID, or an event of XState's. */
const OWN_WORD =
  /^(?:(?!.*\d{4})[a-z][\w.:/-]*|xstate\..*|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|.{0,2})$/;
const DEVICE_ADDRESS = /((?<![\da-f])[\da-f]{2}(?:[:_][\da-f]{2}){5})/i;

/** By its last word, singular or plural: `callerName` and `phone_numbers` are, `profile` is not. */
function isPrivateField(field: string): boolean {
  const word = (/[A-Z]?[a-z]*$/.exec(field)?.[0] ?? '').toLowerCase();
  return PRIVATE_FIELDS.has(word) || PRIVATE_FIELDS.has(word.replace(/s$/, ''));
}

/**
 * Replaces each personal text with another of the same shape. Equal texts stay equal and different
 * ones different, so machines take the same turns; the stand-ins are counted, so they tell nothing.
 */
export class Pseudonyms {
  readonly #texts = new Map<string, string>();
  readonly #addresses = new Map<string, string>();

  /** `vocabulary` holds each fixed choice of an event, alone and as `field=choice`. */
  constructor(private readonly vocabulary: ReadonlySet<string>) {}

  mask(value: unknown, field = ''): unknown {
    if (typeof value === 'string') return this.#maskText(value, field);
    if (typeof value === 'number') return COORDINATE_FIELD.test(field) ? 0 : value;
    if (isBytes(value))
      return isFrame(value) ? Uint8Array.from(maskFrame(value)) : new Uint8Array(value.length);
    if (Array.isArray(value)) return value.map((item) => this.mask(item, field));
    if (!isRecord(value)) return value;
    // A snapshot's states come from its chart, whatever they are called.
    if ('context' in value && 'value' in value)
      return { ...value, context: this.mask(value.context) };
    const hasPrivateData = PRIVATE_MESSAGES.includes(String(value.type).replace('ibus.', ''));
    const maskField = (name: string, inner: unknown): unknown =>
      hasPrivateData && Array.isArray(inner) ? inner.map(() => 0) : this.mask(inner, name);
    return Object.fromEntries(
      Object.entries(value).map(([name, inner]) => [
        /^\w+$/.test(name) && !/\d{4}/.test(name) ? name : this.#maskText(name, ''),
        maskField(name, inner),
      ]),
    );
  }

  #maskText(text: string, field: string): string {
    const parts = text.split(DEVICE_ADDRESS);
    const rest = parts.filter((_part, index) => index % 2 === 0).join('');
    const isOwn = isPrivateField(field)
      ? rest === '' || this.vocabulary.has(`${field}=${rest}`)
      : this.vocabulary.has(rest) || OWN_WORD.test(rest);
    if (!isOwn) return this.#standIn(text);
    return parts.map((part, index) => (index % 2 === 0 ? part : this.#address(part))).join('');
  }

  #address(address: string): string {
    const key = address.toUpperCase().replaceAll('_', ':');
    const count = this.#addresses.size + 1;
    const standIn =
      this.#addresses.get(key) ?? `06:00:00:00:${hexByte(count >> 8)}:${hexByte(count)}`;
    this.#addresses.set(key, standIn);
    return standIn;
  }

  /** The count of texts so far, written from the right in the text's own letter and digit places. */
  #standIn(text: string): string {
    let standIn = this.#texts.get(text);
    if (standIn !== undefined) return standIn;
    let count = this.#texts.size;
    const next = (alphabet: string): string => {
      const character = alphabet.charAt(count % alphabet.length);
      count = Math.floor(count / alphabet.length);
      return character;
    };
    const replace = (character: string): string => {
      if (/\d/.test(character)) return next('0123456789');
      if (/[A-Z]/.test(character)) return next('XYZABCDEFGHIJKLMNOPQRSTUVW');
      return /[a-z\P{ASCII}]/u.test(character) ? next('xyzabcdefghijklmnopqrstuvw') : character;
    };
    standIn = Array.from(text).reverse().map(replace).reverse().join('');
    this.#texts.set(text, standIn);
    return standIn;
  }
}
