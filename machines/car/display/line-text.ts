import { Address } from '../../../protocols/ibus/address.js';
import { toDisplayText } from '../../../protocols/ibus/display-text.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import type { Caller, Displays, MenuList, NowPlaying, Screen, Settings } from './events.js';
import type { Facts } from './facts.js';

/** At 375 ms a step, this much takes about a minute to scroll by. */
export const MAX_LINE_LENGTH = 160;
/** A CD53 drops a leading space, and the text would jump. This code shows as one. */
const HARD_SPACE = '\x9d';

const { TEL, RAD } = Address;

export const LINES = {
  radio: { src: TEL, dst: Address.IKE, layout: 0x42, option: 0x32, width: 11, stepMs: 375 },
  mir: { src: RAD, dst: Address.GT, layout: 0x40, option: 0x30, width: 11, stepMs: 375 },
  iris: { src: RAD, dst: Address.IRIS, layout: 0x00, option: 0x32, width: 11, stepMs: 375 },
  mid: { src: RAD, dst: Address.MID, layout: 0xc0, option: 0x20, width: 11, stepMs: 500 },
  midCaller: { src: TEL, dst: Address.MID, layout: 0x40, option: 0x20, width: 24, stepMs: 500 },
  monitorCaller: {
    src: TEL,
    dst: Address.ANZV,
    layout: 0x80,
    option: 0x20,
    width: 20,
    stepMs: 500,
  },
  cluster: { src: TEL, dst: Address.IKE, layout: 0x42, option: 0x32, width: 20, stepMs: 500 },
};

export type LineName = keyof typeof LINES;
export type LineFact = Displays | Screen | Settings | MenuList | NowPlaying | Caller;

export interface Line {
  name: LineName;
  text: string;
  scrolls: boolean;
  /** The radio will not write over it, so the bridge must clear it. */
  lingers: boolean;
}

/** False over a TV or video picture, and with the ignition off. */
export function mayWrite(facts: Facts<LineFact>): boolean {
  const owner = facts['car.screen']?.owner ?? 'nobody';
  return owner !== 'nobody' && owner !== 'tv' && owner !== 'video';
}

export function titleLine({ title, artist }: NowPlaying['view']): string {
  return [title, artist]
    .map((part) => toDisplayText(part))
    .filter(Boolean)
    .join(' - ')
    .slice(0, MAX_LINE_LENGTH);
}

/** What belongs on the line now: a caller, else the menu's row, else the title. */
export function lineFor(facts: Facts<LineFact>): Line | null {
  const kind = facts['car.displays']?.kind;
  const caller = facts['display.caller']?.text;
  const fitted = (text: string): string => toDisplayText(text).slice(0, MAX_LINE_LENGTH);
  if (!kind || !mayWrite(facts)) return null;
  if (caller) {
    const name = kind === 'mid' || kind === 'monitor' ? (`${kind}Caller` as const) : kind;
    return { name, text: fitted(caller), scrolls: kind !== 'monitor', lingers: true };
  }
  if (kind === 'monitor' || facts['car.screen']?.owner !== 'bridge') return null;
  const list = facts['menu.list']?.list;
  const view = facts['menu.nowPlaying']?.view;
  const text = list ? fitted(list.rows[list.cursor] ?? '') : view && titleLine(view);
  const scrolls = !!list || facts['car.settings']?.settings.scroll_titles !== false;
  return text ? { name: kind, text, scrolls, lingers: kind === 'radio' } : null;
}

/** The frame that shows as much of the text as fits. With no text, it clears the line. */
export function lineMessage(name: LineName, text: string): IbusMessage {
  const { src, dst, layout, option, width } = LINES[name];
  const window = text.slice(0, width);
  const shown = name === 'radio' ? window.replace(/^ /, HARD_SPACE) : window;
  return { type: 'titleText', src, dst, layout, option, text: shown };
}
