import { fromHex, toHex } from '../kernel/hex.js';
import { MASKED, Secret } from '../kernel/secret.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Deeper values are cut off, and with them any cycle in a user's own context. */
export const MAX_DEPTH = 32;

/** Not `instanceof`: a Buffer fails that test inside a vm context. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, 'BYTES_PER_ELEMENT') === 1;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof Secret);
}

/** A value as JSON for people and scripts. Bytes become `{ "$bytes": "68 03" }`. */
export function toDisplayJson(value: unknown): Json {
  return encode(value, false, []);
}

/** The same, but `fromTaggedJson` also gets back `undefined` and where the secrets were. */
export function toExactJson(value: unknown): Json {
  return encode(value, true, []);
}

function encode(value: unknown, exact: boolean, parents: object[]): Json {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      return Number.isFinite(value) ? value : { $number: String(value) };
    case 'bigint':
      return { $bigint: String(value) };
    case 'undefined':
      return exact ? { $undefined: true } : null;
    case 'object':
      return value && encodeObject(value, exact, parents);
    default:
      return `[${typeof value}]`;
  }
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function encodeObject(value: object, exact: boolean, parents: object[]): Json {
  if (isBytes(value)) return { $bytes: toHex(value) };
  if (value instanceof Secret) return exact ? { $secret: true } : MASKED;
  if (parents.length >= MAX_DEPTH || parents.includes(value)) return '[too deep]';
  parents.push(value);
  let json: Json;
  if (Symbol.iterator in value) {
    json = Array.from(value as Iterable<unknown>, (item) => encode(item, exact, parents));
  } else if ('toJSON' in value && typeof value.toJSON === 'function') {
    json = encode((value.toJSON as () => unknown)(), exact, parents);
  } else if (!isPlain(value)) {
    // A socket or the like, in a user's own context, would drag half the process along.
    json = `[${value.constructor.name}]`;
  } else {
    // With no prototype, a key such as `__proto__` is a key like any other.
    json = Object.create(null) as Record<string, Json>;
    for (const [key, field] of Object.entries(value)) {
      if (field === undefined && !exact) continue;
      json[key.startsWith('$') ? `$${key}` : key] = encode(field, exact, parents);
    }
  }
  parents.pop();
  return json;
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
