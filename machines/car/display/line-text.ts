import { Address } from '../../../protocols/ibus/address.js';
import { toDisplayText } from '../../../protocols/ibus/display-text.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import type { Banner, Caller, Displays, MenuList, NowPlaying, Screen, Settings } from './events.js';
import type { Facts } from './facts.js';

/** At 375 ms a step, this much takes about a minute to scroll by. */
const MAX_LINE_LENGTH = 160;

const MONITOR_MESSAGE_FIELD = 6;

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
  /** The header's last field, on a monitor that shows another source. */
  monitor: { src: RAD, dst: Address.GT, layout: 0x62, option: 1, width: 20, stepMs: 500 },
  cluster: { src: TEL, dst: Address.IKE, layout: 0x42, option: 0x32, width: 20, stepMs: 500 },
};

export type LineName = keyof typeof LINES;
export type LineFact = Displays | Screen | Settings | MenuList | NowPlaying | Caller | Banner;

export interface Line {
  name: LineName;
  text: string;
  purpose: 'caller' | 'message' | 'menu' | 'title';
  scrolls: boolean | 'once';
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

/** The radio writes over a title when it leaves the changer, unless the display is its own. */
export function lingers({ name, purpose }: Line): boolean {
  return name === 'radio' || purpose !== 'title';
}

const fitted = (text: string): string => toDisplayText(text).slice(0, MAX_LINE_LENGTH);

function messageLine(name: LineName, { text, short }: NonNullable<Banner['brief']>): Line {
  const fits = fitted(text).length <= LINES[name].width;
  const scrolls = name !== 'monitor' && name !== 'monitorCaller';
  return { name, text: fitted(fits ? text : short), purpose: 'message', scrolls };
}

function titleOrMenuLine(name: LineName, facts: Facts<LineFact>): Line | null {
  const list = facts['menu.list']?.list;
  const row = list && fitted(list.rows[list.cursor] ?? '');
  if (list) return row ? { name, text: row, purpose: 'menu', scrolls: true } : null;
  const view = facts['menu.nowPlaying']?.view;
  const text = view && titleLine(view);
  if (!text) return null;
  const { show_titles = true, scroll_titles = true } = facts['car.settings']?.settings ?? {};
  if (view.isNotice)
    return { name, text, purpose: show_titles ? 'title' : 'message', scrolls: true };
  return show_titles ? { name, text, purpose: 'title', scrolls: scroll_titles } : null;
}

/** What belongs on the line now: a brief message, else a caller, else the menu's row, else the title. */
export function lineFor(facts: Facts<LineFact>): Line | null {
  const kind = facts['car.displays']?.kind;
  if (!kind || !mayWrite(facts)) return null;
  const { owner, inUse } = facts['car.screen'] ?? {};
  const caller = facts['display.caller']?.text;
  const brief = inUse ? null : facts['display.banner']?.brief;
  if (caller) {
    const name = kind === 'mid' || kind === 'monitor' ? (`${kind}Caller` as const) : kind;
    if (brief) return messageLine(name, brief);
    return { name, text: fitted(caller), purpose: 'caller', scrolls: kind !== 'monitor' };
  }
  if (owner === 'radio') return brief ? messageLine(kind, brief) : null;
  if (owner !== 'bridge' || kind === 'monitor') return null;
  return brief ? messageLine(kind, brief) : titleOrMenuLine(kind, facts);
}

/** The frame that shows as much of the text as fits. With no text, it clears the line. */
export function lineMessage(name: LineName, whole: string): IbusMessage {
  const { src, dst, layout, option, width } = LINES[name];
  const text = whole.slice(0, width);
  if (name !== 'monitor') return { type: 'titleText', src, dst, layout, option, text };
  const place = { layout, cursor: option, field: MONITOR_MESSAGE_FIELD };
  return { type: 'fieldText', src, dst, ...place, flags: [], text: text.padEnd(width) };
}
