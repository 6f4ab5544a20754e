import { Address } from '../../../protocols/ibus/address.js';
import { type Charset, toDisplayText } from '../../../protocols/ibus/display-text.js';
import type { IbusMessage, IbusMessageOf } from '../../../protocols/ibus/message.js';

export const ENTRIES_ON_PAGE = 8;
/** Two names share a frame, which carries 32 bytes. */
const ENTRY_WIDTH = 13;
const LINE_WIDTH = 20;
/** A factory telephone shows this many digits, and lets earlier ones run off to the left. */
const DIGITS_SHOWN = 15;

export const LIST_LAYOUTS = {
  contacts: { page: 0x43, name: 0x52, number: 0x53 },
  top: { page: 0x80, name: 0x81, number: 0x82 },
};
export const DIAL_LAYOUT = 0x42;
/** The codes of the eight entries. Each frame names the first of the two that it fills. */
export const ENTRY_KEYS = [0x00, 0x02, 0x04, 0x06, 0x10, 0x12, 0x14, 0x16];

export type ListPage = keyof typeof LIST_LAYOUTS;

export type PageKey =
  | { is: 'digit'; digit: string }
  | { is: 'entry'; list: ListPage; row: number }
  | { is: 'turn'; by: 1 | -1 }
  | { is: 'delete' | 'clear' | 'plus' | 'directory' | 'dialPad' };

const TO_MONITOR = { src: Address.TEL, dst: Address.GT };
const FUNCTION = { turn: 0x00, entry: 0x01, digit: 0x02, open: 0x07 };
const DELETE = 0x0a;
const SYMBOLS: Partial<Record<number, string>> = { 0x1a: '*', 0x1b: '#' };

type Button = Pick<IbusMessageOf<'menuButton'>, 'layout' | 'function' | 'key' | 'action'>;

/** What a key of the monitor's telephone pages means. SOS, messages and info mean nothing here. */
export function pageKeyOf({ layout, function: purpose, key, action }: Button): PageKey | undefined {
  if (purpose === FUNCTION.digit && action === 'hold') {
    return key === DELETE ? { is: 'clear' } : key === 0 ? { is: 'plus' } : undefined;
  }
  if (action !== 'press') return undefined;
  switch (purpose) {
    case FUNCTION.digit: {
      const digit = key <= 9 ? String(key) : SYMBOLS[key];
      return digit ? { is: 'digit', digit } : key === DELETE ? { is: 'delete' } : undefined;
    }
    case FUNCTION.entry: {
      const list = layout === LIST_LAYOUTS.top.page ? 'top' : 'contacts';
      return ENTRY_KEYS.includes(key)
        ? { is: 'entry', list, row: ENTRY_KEYS.indexOf(key) }
        : undefined;
    }
    case FUNCTION.turn:
      return key === 0x0c || key === 0x0d ? { is: 'turn', by: key === 0x0d ? 1 : -1 } : undefined;
    case FUNCTION.open:
      return key === 0x1f ? { is: 'directory' } : key === 0x1e ? { is: 'dialPad' } : undefined;
    default:
      return undefined;
  }
}

export const OPEN_DIAL_PAD: IbusMessage = {
  type: 'menuText',
  ...TO_MONITOR,
  layout: DIAL_LAYOUT,
  option: FUNCTION.digit,
  field: 0,
  flags: ['clear'],
  text: '',
};

const line = (layout: number, text: string): IbusMessage => ({
  type: 'titleText',
  ...TO_MONITOR,
  layout,
  option: 0x20,
  text,
});

export function digitsMessage(digits: string): IbusMessage {
  return digits === '' ? line(0x61, '') : line(0x63, `${digits.slice(-DIGITS_SHOWN)}_`);
}

export function listMessages(list: ListPage, labels: string[], charset: Charset): IbusMessage[] {
  const entry = (row: number): string =>
    `\x06${toDisplayText(labels[row] ?? '', charset).slice(0, ENTRY_WIDTH)}`;
  const flags = [['clear', 'buffer'], ['buffer'], ['buffer'], []] as const;
  return flags.map((pairFlags, pair) => ({
    type: 'menuText',
    ...TO_MONITOR,
    layout: LIST_LAYOUTS[list].page,
    option: FUNCTION.entry,
    field: ENTRY_KEYS[pair * 2] ?? 0,
    flags: pairFlags,
    text: entry(pair * 2) + entry(pair * 2 + 1),
  }));
}

export function choiceMessages(
  list: ListPage,
  { name, number }: { name: string; number: string },
  charset: Charset,
): IbusMessage[] {
  return [
    line(LIST_LAYOUTS[list].name, toDisplayText(name, charset).slice(0, LINE_WIDTH)),
    line(LIST_LAYOUTS[list].number, number.slice(0, LINE_WIDTH)),
  ];
}
