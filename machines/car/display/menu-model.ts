import type {
  CurrentPhone,
  Device,
  DeviceCommand,
  DevicesChanged,
  PairingWindow,
  PairingWindowCommand,
} from '../../bluetooth/events.js';
import type {
  ChangeSettings,
  ListView,
  MenuChosen,
  MenuPage,
  NowPlaying,
  Settings,
} from './events.js';
import type { Facts } from './facts.js';
import { settingRows } from './setting-rows.js';
import { inLanguage, type Words, WORDS } from './words.js';

/** A monitor's menu has eight rows. A longer page gives two of them to More and Back. */
const ROWS_IN_VIEW = 8;
const ROWS_PER_SHEET = ROWS_IN_VIEW - 2;
const CONNECTED_MARK = '* ';

export type MenuFact = Settings | DevicesChanged | CurrentPhone | PairingWindow | NowPlaying;

export interface MenuSources {
  facts: Facts<MenuFact>;
  /** Those that other features have added. */
  pages: MenuPage[];
}

export type Place =
  | { name: 'main' | 'devices' | 'trip' | 'settings' }
  | { name: 'device'; address: Device['address'] }
  | { name: 'added'; page: string };

export type MenuCommand =
  | ChangeSettings
  | MenuChosen
  | DeviceCommand
  | PairingWindowCommand
  | { type: 'bluetooth.forget'; address: Device['address'] };

/** Choosing a row sends its command, and then goes where it says. */
export interface Row {
  label: string;
  command?: MenuCommand;
  go?: Place | 'back' | 'more' | 'close';
}

export interface Page {
  title: string;
  rows: Row[];
}

/** Of several linked phones only the current one counts as connected, so that another can be chosen. */
function pairedIn(facts: Facts<MenuFact>): Device[] {
  const current = facts['bluetooth.phone']?.phone?.address;
  return (facts['bluetooth.devices']?.devices ?? [])
    .filter(({ paired }) => paired)
    .map((device) =>
      device.kind === 'phone' ? { ...device, connected: device.address === current } : device,
    );
}

function deviceRows(devices: Device[], isPairing: boolean, words: Words): Row[] {
  return [
    isPairing
      ? { label: words.stopPairing, command: { type: 'pairing.close' } }
      : { label: words.pair, command: { type: 'pairing.open' } },
    ...devices.map(({ name, address, connected }): Row => {
      return { label: (connected ? CONNECTED_MARK : '') + name, go: { name: 'device', address } };
    }),
  ];
}

function devicePage(device: Device | undefined, words: Words): Page {
  if (!device) return { title: words.devices, rows: [] };
  const { name, address, connected } = device;
  const link = connected ? 'disconnect' : 'connect';
  return {
    title: name,
    rows: [
      { label: words[link], command: { type: `bluetooth.${link}`, address }, go: 'back' },
      { label: words.forget, command: { type: 'bluetooth.forget', address }, go: 'back' },
    ],
  };
}

function contentOf(place: Place, { facts, pages }: MenuSources): Page {
  const settings = facts['car.settings'];
  const language = settings?.settings.language ?? 'en';
  const words = WORDS[language];
  const paired = pairedIn(facts);
  switch (place.name) {
    case 'main': {
      const own = (['devices', 'trip', 'settings'] as const).map((name): Row => {
        return { label: words[name], go: { name } };
      });
      const added = pages
        .filter(({ items }) => items.length > 0)
        .map(({ page, title }): Row => {
          return { label: inLanguage(title, language), go: { name: 'added', page } };
        });
      return { title: words.menu, rows: [...added, ...own] };
    }
    case 'devices': {
      const isPairing = facts['pairing.window']?.open ?? false;
      return { title: words.devices, rows: deviceRows(paired, isPairing, words) };
    }
    case 'device':
      return devicePage(
        paired.find(({ address }) => address === place.address),
        words,
      );
    case 'trip': {
      const { speed = '', outside = '', trip = [] } = facts['menu.nowPlaying']?.view ?? {};
      const lines = [speed, ...trip, outside && `${words.outside} ${outside}`].filter(Boolean);
      return { title: words.trip, rows: lines.map((label) => ({ label })) };
    }
    case 'settings':
      return { title: words.settings, rows: settings ? settingRows(settings, words) : [] };
    case 'added': {
      const { title = '', items = [] } = pages.find(({ page }) => page === place.page) ?? {};
      const rows = items.map((item, index): Row => {
        const command = { type: 'menu.chosen', page: place.page, index } as const;
        return { label: inLanguage(item, language), command, go: 'close' };
      });
      return { title: inLanguage(title, language), rows };
    }
  }
}

/** The rows that fit on a monitor together with the one at the cursor. */
export interface Sheet extends Page {
  cursor: number;
  /** How many places the cursor has on the whole page: one for each row, and one for Back. */
  length: number;
  /** Where the cursor is on the first row of the next sheet. */
  nextStart: number;
}

export function sheetAt(place: Place, wantedCursor: number, sources: MenuSources): Sheet {
  const words = WORDS[sources.facts['car.settings']?.settings.language ?? 'en'];
  const { title, rows } = contentOf(place, sources);
  const back: Row = { label: place.name === 'main' ? words.nowPlaying : words.back, go: 'back' };
  const cursor = Math.min(wantedCursor, rows.length);
  const length = rows.length + 1;
  if (length <= ROWS_IN_VIEW) {
    return { title, rows: [...rows, back], cursor, length, nextStart: 0 };
  }
  const start = Math.floor(Math.min(cursor, rows.length - 1) / ROWS_PER_SHEET) * ROWS_PER_SHEET;
  const end = start + ROWS_PER_SHEET;
  const inView = [...rows.slice(start, end), { label: words.more, go: 'more' } as const, back];
  return {
    title,
    rows: inView,
    cursor: cursor === rows.length ? inView.length - 1 : cursor - start,
    length,
    nextStart: end < rows.length ? end : 0,
  };
}

export function listOf({ title, rows, cursor }: Sheet): ListView {
  return { title, rows: rows.map(({ label }) => label), cursor };
}
