import { printable } from '../../kernel/printable.js';
import { tryDialString } from '../hfp/phone-number.js';
import { componentsOf, unescaped, type VCardProperty } from './vcard-property.js';
import type { VCard } from './vcard-reader.js';

const MAX_NAME_LENGTH = 80;
const MAX_NUMBERS_OF_CONTACT = 8;

export interface ContactNumber {
  number: string;
  kind: 'mobile' | 'home' | 'work' | 'other';
}

export interface Contact {
  /** Empty where the card has none. */
  name: string;
  /** The preferred one first. Each is safe to dial. */
  numbers: ContactNumber[];
  /** In a call history. `time` is as `2026-01-31T14:30:00`, on the phone's clock unless it ends in `Z`. */
  call?: { kind: 'missed' | 'received' | 'dialled'; time?: string };
}

const KEYPAD = '22233344455566677778889999';

export function contactOf(card: VCard): Contact {
  const find = (name: string): VCardProperty | undefined =>
    card.find((property) => property.name === name);
  const stamp = find('X-IRMC-CALL-DATETIME');
  const name =
    unescaped(find('FN')?.value ?? '').trim() ||
    spokenOrder(find('N')?.value ?? '') ||
    (componentsOf(find('ORG')?.value ?? '')[0] ?? '');
  return { name: tidy(name), numbers: numbersOf(card), ...(stamp && { call: callOf(stamp) }) };
}

function spokenOrder(structuredName: string): string {
  const [family, given, middle, prefix, suffix] = componentsOf(structuredName);
  return [prefix, given, middle, family, suffix].filter(Boolean).join(' ').trim();
}

function tidy(name: string): string {
  const text = printable(name).replace(/\s+/g, ' ').trim().normalize();
  return text.length > MAX_NAME_LENGTH ? Array.from(text).slice(0, MAX_NAME_LENGTH).join('') : text;
}

function numbersOf(card: VCard): ContactNumber[] {
  const numbers: ContactNumber[] = [];
  for (const { name, types, value } of card) {
    if (name !== 'TEL' || (types.includes('FAX') && !types.includes('VOICE'))) continue;
    const number = diallable(unescaped(value).trim());
    if (number === undefined || numbers.some((known) => known.number === number)) continue;
    numbers[types.includes('PREF') ? 'unshift' : 'push']({ number, kind: kindOf(types) });
  }
  return numbers.slice(0, MAX_NUMBERS_OF_CONTACT);
}

function kindOf(types: string[]): ContactNumber['kind'] {
  if (types.includes('CELL') || types.includes('IPHONE')) return 'mobile';
  if (types.includes('HOME')) return 'home';
  return types.includes('WORK') ? 'work' : 'other';
}

function diallable(written: string): string | undefined {
  // Android's call history has -1, -2 or -3 for a caller with no number.
  if (/^-\d$/.test(written)) return undefined;
  const plain = tryDialString(written);
  if (plain !== undefined) return plain;
  const number = written
    .replace(/^tel:/i, '')
    // What follows a wait or an extension is for a person to key in.
    .replace(/;.*|(?<=[\d ])(?:w|x|ext\.?) ?[\d#*]+$/is, '')
    .replace(/(?<=[\dp])p(?=[\dp*#])/gi, ',');
  if (!/^\W*\d/.test(number)) return undefined;
  return tryDialString(
    number.replace(/[a-z]/gi, (letter) => KEYPAD.charAt(parseInt(letter, 36) - 10)),
  );
}

function callOf({ types, value }: VCardProperty): Contact['call'] {
  const kind = types.includes('MISSED')
    ? 'missed'
    : types.includes('DIALED')
      ? 'dialled'
      : 'received';
  const stamp = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(Z?).*/s;
  const compact = value.trim().replace(/[-:]/g, '');
  return {
    kind,
    ...(stamp.test(compact) && { time: compact.replace(stamp, '$1-$2-$3T$4:$5:$6$7') }),
  };
}
