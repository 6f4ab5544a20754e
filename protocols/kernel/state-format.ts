import { sniffEncoding } from './text-encoding.js';

const FORMAT = 'dashbridge-state';
export const STATE_VERSION = 1;

export type Sections = Record<string, unknown>;

export type StateReading =
  | { kind: 'read'; sections: Sections }
  | { kind: 'newer'; version: number }
  | { kind: 'damaged'; cause: string };

export function encodeState(sections: Sections): string {
  return `${JSON.stringify({ format: FORMAT, version: STATE_VERSION, state: sections }, null, 2)}\n`;
}

export function decodeState(bytes: Uint8Array): StateReading {
  let file: unknown;
  try {
    file = JSON.parse(new TextDecoder(sniffEncoding(bytes)).decode(bytes));
  } catch {
    return { kind: 'damaged', cause: bytes.length ? 'it is not valid JSON' : 'it is empty' };
  }
  const { format, version, state } = isTable(file) ? file : ({} as Sections);
  // Before anything else: a later version is free to change all the rest.
  if (typeof version === 'number' && version > STATE_VERSION) return { kind: 'newer', version };
  if (format === FORMAT && version === STATE_VERSION && isTable(state))
    return { kind: 'read', sections: state };
  return { kind: 'damaged', cause: 'it is not a dashbridge state file' };
}

function isTable(value: unknown): value is Sections {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
