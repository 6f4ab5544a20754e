import { isBytes, isRecord } from '../../protocols/inspector/tagged-json.js';
import { toHex } from '../../protocols/kernel/hex.js';

const ITEMS_IN_BRIEF = 12;

export function scalarText(value: unknown): string {
  if (isBytes(value)) return toHex(value) || 'no bytes';
  if (typeof value === 'number') return String(Number(value.toFixed(3)));
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** A value on one line, cut short where it is long or deep. */
export function briefText(value: unknown, depth = 2): string {
  if (isRecord(value)) return `{${depth > 0 ? fieldsText(value, depth - 1) : '…'}}`;
  if (!Array.isArray(value)) return scalarText(value);
  return `[${depth > 0 ? listText(value, (item) => briefText(item, depth - 1)) : '…'}]`;
}

export function fieldsText(fields: Record<string, unknown>, depth = 2): string {
  return listText(Object.entries(fields), ([name, field]) => `${name}: ${briefText(field, depth)}`);
}

function listText<Item>(items: Item[], describe: (item: Item) => string): string {
  const shown = items.slice(0, ITEMS_IN_BRIEF).map(describe).join(', ');
  return items.length > ITEMS_IN_BRIEF ? `${shown}, …` : shown;
}
