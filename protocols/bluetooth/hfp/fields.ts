import { printable } from '../../kernel/printable.js';
import type { Party } from './calls.js';
import { tryDialString } from './phone-number.js';

/** What phones put in place of a number that they were not given. */
const WITHHELD = /^(?:-\d|unknown|anonymous|private|restricted|withheld|unavailable)?$/i;
const INTERNATIONAL = 145;

/**
 * Splits a result's values at the commas outside quotes. Phones do not escape the quotes in a
 * contact's name, so the field at `nameAt` runs to the last quote of the line.
 */
export function splitFields(text: string, nameAt?: number): string[] {
  const fields: string[] = [];
  let rest = text;
  for (;;) {
    rest = rest.trimStart();
    let quoted: string | undefined;
    if (rest.startsWith('"')) {
      const found = fields.length === nameAt ? rest.lastIndexOf('"') : rest.indexOf('"', 1);
      const close = found > 0 ? found : rest.length;
      quoted = rest.slice(1, close);
      rest = rest.slice(close + 1);
    }
    const comma = rest.indexOf(',');
    fields.push(quoted ?? (comma < 0 ? rest : rest.slice(0, comma)).trim());
    if (comma < 0) return fields;
    rest = rest.slice(comma + 1);
  }
}

export function numberIn(field: string | undefined): number | undefined {
  return field !== undefined && /^\d{1,9}$/.test(field) ? Number(field) : undefined;
}

export function partyIn(address = '', type?: string, alpha = ''): Party {
  const isWithheld = WITHHELD.test(address.trim());
  const digits = isWithheld ? undefined : tryDialString(address);
  const number = digits?.replace(/^(?=[1-9])/, numberIn(type) === INTERNATIONAL ? '+' : '');
  // An internet call may come from an address, which is worth showing but cannot be dialled.
  const name = printable(alpha || (isWithheld || number ? '' : address)).trim();
  return { ...(number && { number }), ...(name && { name }) };
}
