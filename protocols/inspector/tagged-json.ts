import { fromHex, toHex } from '../kernel/hex.js';
import { MASKED, Secret } from '../kernel/secret.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Deeper values are cut off, and with them any cycle in a user's own context. */
export const MAX_DEPTH = 32;
/** A long ring is too deep before it is seen to close. It is taken to begin here, inside a context. */
const RING_DEPTH = 6;

/** Not `instanceof`: a Buffer fails that test inside a vm context. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, 'BYTES_PER_ELEMENT') === 1;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof Secret);
}

/** A value as JSON for people and scripts. Bytes become `{ "$bytes": "68 03" }`. */
export function toDisplayJson(value: unknown): Json {
  return new Encoder(false).encode(value);
}

/** The same, but `fromTaggedJson` also gets back `undefined` and where the secrets were. */
export function toExactJson(value: unknown): Json {
  return new Encoder(true).encode(value);
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Not any iterable: reading a generator would use it up, or never end. */
function isCollection(value: object): value is Iterable<unknown> {
  if (Array.isArray(value)) return true;
  return /^\[object (Set|Map|\w+Array)\]$/.test(Object.prototype.toString.call(value));
}

class Encoder {
  readonly #parents: object[] = [];
  /** Inside a cycle each object is shown once, since the paths through a web of them are endless. */
  #cycle: { depth: number; shown: Set<object> } | undefined;

  constructor(private readonly exact: boolean) {}

  encode(value: unknown): Json {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        return Number.isFinite(value) ? value : { $number: String(value) };
      case 'bigint':
        return { $bigint: String(value) };
      case 'undefined':
        return this.exact ? { $undefined: true } : null;
      case 'object':
        return value && this.#enter(value);
      default:
        return `[${typeof value}]`;
    }
  }

  #enter(value: object): Json {
    if (isBytes(value)) return { $bytes: toHex(value) };
    if (value instanceof Secret) return this.exact ? { $secret: true } : MASKED;
    const parents = this.#parents;
    const depth = parents.length >= MAX_DEPTH ? RING_DEPTH : parents.indexOf(value);
    if (depth >= 0) {
      this.#cycle ??= { depth, shown: new Set() };
      this.#cycle.depth = Math.min(this.#cycle.depth, depth);
    }
    if (depth >= 0 || this.#cycle?.shown.has(value)) return '[too deep]';
    parents.push(value);
    try {
      return this.#encodeObject(value);
    } catch {
      // A user's own getter or `toJSON`.
      return '[unreadable]';
    } finally {
      parents.pop();
      // Its siblings are likely to be in the same web.
      if (this.#cycle?.depth === parents.length + 1) this.#cycle = undefined;
      this.#cycle?.shown.add(value);
    }
  }

  #encodeObject(value: object): Json {
    if (isCollection(value)) return Array.from(value, (item) => this.encode(item));
    if ('toJSON' in value && typeof value.toJSON === 'function')
      return this.encode((value.toJSON as () => unknown)());
    // A socket or the like, in a user's own context, would drag half the process along.
    if (!isPlain(value)) return `[${value.constructor.name}]`;
    // With no prototype, a key such as `__proto__` is a key like any other.
    const json = Object.create(null) as Record<string, Json>;
    for (const [key, field] of Object.entries(value)) {
      if (field === undefined && !this.exact) continue;
      json[key.startsWith('$') ? `$${key}` : key] = this.encode(field);
    }
    return json;
  }
}

/** Reads either form back. A secret comes back as a `Secret` that holds only the mask. */
export function fromTaggedJson(json: unknown, depth = 0): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (depth > 2 * MAX_DEPTH) throw new RangeError('the JSON is nested too deeply');
  if (Array.isArray(json)) return json.map((item) => fromTaggedJson(item, depth + 1));
  if ('$bytes' in json) return fromHex(String(json.$bytes));
  if ('$undefined' in json) return undefined;
  if ('$secret' in json) return new Secret(MASKED);
  if ('$number' in json) return Number(json.$number);
  if ('$bigint' in json) return BigInt(String(json.$bigint));
  return Object.fromEntries(
    Object.entries(json).map(([key, field]) => [
      key.startsWith('$') ? key.slice(1) : key,
      fromTaggedJson(field, depth + 1),
    ]),
  );
}
