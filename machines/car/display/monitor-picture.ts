import { Address } from '../../../protocols/ibus/address.js';
import { type Charset, toDisplayText } from '../../../protocols/ibus/display-text.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import type {
  Banner,
  Displays,
  ListView,
  MenuList,
  MonitorLayout,
  NowPlaying,
  Screen,
  Settings,
} from './events.js';
import type { Facts } from './facts.js';
import { WORDS } from './words.js';

export const AREAS = { list: 0x60, menu: 0x61, header: 0x62, static: 0x63 } as const;
export type Area = keyof typeof AREAS;

export type MonitorFact = Displays | Screen | Settings | MenuList | NowPlaying | Banner;

/** One piece of a picture. Only those that differ from the last picture are sent. */
export interface Write {
  key: string;
  area: Area;
  message: Extract<IbusMessage, { text: string }>;
}

const TITLE = 'Bluetooth';
const ROWS = 8;
const ROW_WIDTH = { old: 14, new: 23, static: 23 };
const HEADING = { field: 9, oldWidth: 16, newWidth: 24 };
const STATIC_PIECE = 20;
const HEADER_FIELDS = { speed: 1, playState: 2, outside: 5, phone: 6 };
/** Each of these blanks one of the following fields. */
const BLANK_TWO = '\x06\x06';

const route = { src: Address.RAD, dst: Address.GT };

function row(area: Area, field: number, text: string, buffered = true): Write {
  const place = { layout: AREAS[area], option: area === 'header' ? 1 : 0, field };
  const flags = buffered ? (['buffer'] as const) : [];
  return {
    key: `${area}.${field}`,
    area,
    message: { type: 'menuText', ...route, ...place, flags, text },
  };
}

function field(area: Area, number: number, text: string, cursor = 1): Write {
  const place = { layout: AREAS[area], cursor, field: number };
  const message = { type: 'fieldText', ...route, ...place, flags: ['buffer'], text } as const;
  return { key: `${area}.${number}.${cursor}`, area, message };
}

/** Shows what has been written to an area. */
export function drawMessage(area: Area): IbusMessage {
  const place = { layout: AREAS[area], cursor: 1, field: 0 };
  return { type: 'fieldText', ...route, ...place, flags: [], text: '' };
}

/** Takes a radio's title and tone menu off the screen. */
export const WIPE: IbusMessage = {
  type: 'screenRelease',
  ...route,
  flags: ['headerHidden', 'toneClosed'],
};

/** Fits outside text to a width. Never empty, for an empty write would leave the old text. */
type Fit = (text: string, width: number) => string;

function header(layout: MonitorLayout, facts: Facts<MonitorFact>, fit: Fit): Write[] {
  const view = facts['menu.nowPlaying']?.view;
  const brief = facts['display.banner']?.brief;
  const message = brief && (brief.text.length > STATIC_PIECE ? brief.short : brief.text);
  const oldTitle = { type: 'titleText', ...route, layout: AREAS.header, option: 0x30 } as const;
  return [
    layout === 'old'
      ? { key: 'title', area: 'header', message: { ...oldTitle, text: TITLE } }
      : row('header', 0, TITLE),
    field('header', HEADER_FIELDS.speed, fit(view?.speed.split(' ')[0] ?? '', 5)),
    field('header', HEADER_FIELDS.playState, view?.playing ? '> ' : '||'),
    field('header', HEADER_FIELDS.outside, fit(view?.outside ?? '', 7)),
    field('header', HEADER_FIELDS.phone, fit(message ?? view?.phone ?? '', STATIC_PIECE)),
  ];
}

function rows(area: Area, layout: MonitorLayout, texts: string[], fit: Fit): Write[] {
  return Array.from({ length: ROWS }, (_, index) => {
    const isLast = index === ROWS - 1;
    const text = fit(texts[index] ?? '', ROW_WIDTH[layout]);
    // The old interface keeps the tail of a longer text, and wants its last row unbuffered.
    if (layout === 'old') return row(area, index, text.padEnd(ROW_WIDTH.old), !isLast);
    return row(area, index, isLast && area === 'list' ? text + BLANK_TWO : text);
  });
}

function heading(layout: MonitorLayout, list: ListView | undefined, fit: Fit): Write[] {
  if (layout === 'old') {
    const text = fit(list?.title ?? '', HEADING.oldWidth).padEnd(HEADING.oldWidth);
    return [field('header', HEADING.field, text)];
  }
  return list
    ? [row('menu', HEADING.field, fit(list.title, HEADING.newWidth) + BLANK_TWO, false)]
    : [];
}

function staticLines(texts: string[], fit: Fit): Write[] {
  return texts.flatMap((text, index) => {
    const line = fit(text, 2 * STATIC_PIECE).padEnd(2 * STATIC_PIECE);
    return [0, STATIC_PIECE].map((start) =>
      field('static', index + 1, line.slice(start, start + STATIC_PIECE), start + 1),
    );
  });
}

/** A notice has all three rows of the track. */
function trackLines(facts: Facts<MonitorFact>, layout: MonitorLayout): string[] {
  const view = facts['menu.nowPlaying']?.view;
  const width = layout === 'static' ? 2 * STATIC_PIECE : ROW_WIDTH[layout];
  if (view?.isNotice)
    return view.title.match(new RegExp(`\\S.{0,${width - 1}}(?!\\S)|\\S+`, 'g')) ?? [];
  const isShown = view && facts['car.settings']?.settings.show_titles !== false;
  return isShown ? [view.title, view.artist, view.album] : [];
}

/** All that belongs on a board monitor now. Empty when it is not ours to draw on. */
export function pictureFor(facts: Facts<MonitorFact>, charset: Charset): Write[] {
  const { kind, layout = 'old' } = facts['car.displays'] ?? {};
  if (kind !== 'monitor' || facts['car.screen']?.owner !== 'bridge') return [];
  const fit: Fit = (text, width) => toDisplayText(text, charset).slice(0, width) || ' ';
  const view = facts['menu.nowPlaying']?.view;
  const list = facts['menu.list']?.list ?? undefined;
  const [title = '', artist = '', album = ''] = trackLines(facts, layout);
  const [first = '', second = '', third = '', fourth = ''] = view?.trip ?? [];
  const { menu } = WORDS[facts['car.settings']?.settings.language ?? 'en'];

  const body = (): Write[] => {
    if (list) return rows('menu', layout, list.rows, fit);
    if (layout !== 'static') {
      return rows('list', layout, [title, artist, album, first, second, third, fourth, menu], fit);
    }
    const pair = (...texts: string[]): string => texts.filter(Boolean).join(', ');
    return staticLines([title, artist, album, pair(first, second), pair(third, fourth)], fit);
  };
  return [...header(layout, facts, fit), ...body(), ...heading(layout, list, fit)];
}
