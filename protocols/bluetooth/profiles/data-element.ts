// The values that service records are made of: Core specification, volume 3, part B, section 3.
import { Failure } from '../../kernel/failure.js';

export type DataElement =
  | { kind: 'uint'; bytes: 1 | 2 | 4; value: number }
  /** An assigned 16-bit number. */
  | { kind: 'uuid'; value: number }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'text'; value: Uint8Array }
  | { kind: 'sequence'; value: DataElement[] }
  /** A kind that no profile here reads. It is written as nil. */
  | { kind: 'other' };

const MAX_NESTING = 16;

const [NIL, UINT, UUID, TEXT, BOOLEAN, SEQUENCE, ALTERNATIVE] = [0, 1, 3, 4, 5, 6, 7];
const FIRST_VARIABLE_SIZE = 5;
const BASE_UUID_TAIL = [0, 0, 0x10, 0, 0x80, 0, 0, 0x80, 0x5f, 0x9b, 0x34, 0xfb];

export const uint8 = (value: number): DataElement => ({ kind: 'uint', bytes: 1, value });
export const uint16 = (value: number): DataElement => ({ kind: 'uint', bytes: 2, value });
export const uint32 = (value: number): DataElement => ({ kind: 'uint', bytes: 4, value });
export const uuid = (value: number): DataElement => ({ kind: 'uuid', value });
export const flag = (value: boolean): DataElement => ({ kind: 'boolean', value });
export const sequence = (...value: DataElement[]): DataElement => ({ kind: 'sequence', value });

export function text(value: string | Uint8Array): DataElement {
  return {
    kind: 'text',
    value: typeof value === 'string' ? new TextEncoder().encode(value) : value,
  };
}

export function itemsOf(element: DataElement | undefined): DataElement[] {
  return element?.kind === 'sequence' ? element.value : [];
}

export function numberOf(element: DataElement | undefined): number | undefined {
  return element?.kind === 'uint' || element?.kind === 'uuid' ? element.value : undefined;
}

export function bigEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, index) => (value >>> (8 * (bytes - 1 - index))) & 0xff);
}

export function readBigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

export function encodeElement(element: DataElement): number[] {
  switch (element.kind) {
    case 'uint':
      return [(UINT << 3) | Math.log2(element.bytes), ...bigEndian(element.value, element.bytes)];
    case 'uuid':
      return [(UUID << 3) | 1, ...bigEndian(element.value, 2)];
    case 'boolean':
      return [BOOLEAN << 3, Number(element.value)];
    case 'text':
      return withLength(TEXT, [...element.value]);
    case 'sequence':
      return withLength(SEQUENCE, element.value.flatMap(encodeElement));
    case 'other':
      return [NIL];
  }
}

function withLength(type: number, body: number[]): number[] {
  const step = body.length > 0xffff ? 2 : Number(body.length > 0xff);
  const header = (type << 3) | (FIRST_VARIABLE_SIZE + step);
  return [header, ...bigEndian(body.length, 2 ** step), ...body];
}

/** Reads elements that follow one another. Throws a `Failure` if one is cut short or too deep. */
export function decodeElements(bytes: Uint8Array, depth = 0): DataElement[] {
  if (depth > MAX_NESTING) throw new Failure('The service record is nested too deeply');
  const elements: DataElement[] = [];
  let offset = 0;
  const take = (length: number): Uint8Array => {
    if (offset + length > bytes.length) throw new Failure('The service record is cut short');
    return bytes.subarray(offset, (offset += length));
  };
  while (offset < bytes.length) {
    const header = readBigEndian(take(1));
    const [type, size] = [header >> 3, header & 7];
    const length =
      size < FIRST_VARIABLE_SIZE
        ? 2 ** size
        : readBigEndian(take(2 ** (size - FIRST_VARIABLE_SIZE)));
    elements.push(elementOf(type, take(type === NIL ? 0 : length), depth));
  }
  return elements;
}

function elementOf(type: number, body: Uint8Array, depth: number): DataElement {
  const { length } = body;
  if (type === UINT && (length === 1 || length === 2 || length === 4)) {
    return { kind: 'uint', bytes: length, value: readBigEndian(body) };
  }
  if (type === UUID && body.subarray(4).every((byte, index) => byte === BASE_UUID_TAIL[index])) {
    return uuid(readBigEndian(body.subarray(0, 4)));
  }
  if (type === SEQUENCE || type === ALTERNATIVE) {
    return { kind: 'sequence', value: decodeElements(body, depth + 1) };
  }
  if (type === BOOLEAN) return flag(body[0] !== 0);
  return type === TEXT ? text(Uint8Array.from(body)) : { kind: 'other' };
}
