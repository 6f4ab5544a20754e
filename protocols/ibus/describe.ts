import { hexByte, toHex } from '../kernel/hex.js';
import { addressName } from './address.js';
import type { Frame } from './frame.js';
import { decodeMessage, type IbusMessage } from './message.js';

/** Numbers under these names are codes, which every source writes in hex. The rest are amounts. */
const CODES = new Set([
  ...['command', 'variant', 'layout', 'option', 'function', 'key', 'page', 'signals', 'fob'],
  ...['request', 'status', 'mode', 'button', 'property', 'action', 'source', 'tape'],
  ...['gear', 'cluster', 'language', 'standard', 'aspect'],
]);
const NOT_SHOWN = new Set(['type', 'src', 'dst', 'extra']);

/** Control bytes are part of a display's language, so they are shown, as escapes. */
function quote(text: string): string {
  const escape = (character: string): string => `\\x${hexByte(character.charCodeAt(0))}`;
  return `"${text.replace(/[\p{Cc}"\\]/gu, escape)}"`;
}

function describeValue(name: string, value: unknown): string {
  if (typeof value === 'number') return CODES.has(name) ? `0x${hexByte(value)}` : String(value);
  if (typeof value === 'string') return name === 'text' || name === 'number' ? quote(value) : value;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return name === 'data' ? toHex(value as number[], '') : value.join();
  return value ? `(${describeFields(value)})` : 'none';
}

/** A message's fields as `name=value`, without empty lists and unexplained bytes. */
export function describeFields(fields: object): string {
  const parts: string[] = [];
  for (const [name, value] of Object.entries(fields)) {
    const shown = NOT_SHOWN.has(name) ? '' : describeValue(name, value);
    if (shown) parts.push(`${name}=${shown}`);
  }
  return parts.join(' ');
}

/** `RAD  > CDC   changerRequest request=play` */
function describeMessage(message: IbusMessage): string {
  const route = `${addressName(message.src).padEnd(4)} > ${addressName(message.dst).padEnd(4)}`;
  return `${route}  ${message.type} ${describeFields(message)}`.trimEnd();
}

export function describeFrame(frame: Frame): string {
  return describeMessage(decodeMessage(frame));
}
