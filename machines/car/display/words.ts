import type { CarSettings, Label, Language } from './events.js';

const english = {
  menu: 'Menu',
  nowPlaying: 'Now playing',
  devices: 'Devices',
  trip: 'Trip',
  settings: 'Settings',
  more: 'More',
  back: 'Back',
  on: 'on',
  off: 'off',
  languageName: 'English',
  pair: 'Pair a phone',
  stopPairing: 'Stop pairing',
  connect: 'Connect',
  disconnect: 'Disconnect',
  forget: 'Forget',
  noPhone: 'No phone',
  pairing: 'Pairing',
  code: 'Code',
  range: 'Range',
  average: 'Avg',
  coolant: 'Coolant',
  outside: 'Outside',
  /** A MID's soft keys hold four letters. */
  keys: { play: 'Play', pause: 'Stop', menu: 'Menu', select: 'OK', back: 'Back' },
  /** With its value, each fits the 14 letters of an old monitor's row. */
  setting: {
    language: 'Lang.',
    autoplay: 'Autoplay',
    scroll_titles: 'Scrolling',
    cluster_titles: 'Cluster',
    hands_free: 'Calls',
    quiet_reverse: 'Rev. quiet',
    gps_clock: 'GPS clock',
    indicator_flashes: 'Indicators',
    lock_at_kmh: 'Lock at',
    unlock_at_key_off: 'Unlock',
    parking_lamps: 'Park lamps',
    welcome_lights: 'Welcome',
    follow_home_lights: 'Home light',
  } satisfies Record<keyof CarSettings, string>,
};

export type Words = typeof english;

const german: Words = {
  menu: 'Menü',
  nowPlaying: 'Wiedergabe',
  devices: 'Geräte',
  trip: 'Reise',
  settings: 'Einstellungen',
  more: 'Weiter',
  back: 'Zurück',
  on: 'ein',
  off: 'aus',
  languageName: 'Deutsch',
  pair: 'Koppeln',
  stopPairing: 'Abbrechen',
  connect: 'Verbinden',
  disconnect: 'Trennen',
  forget: 'Entfernen',
  noPhone: 'Kein Handy',
  pairing: 'Kopplung',
  code: 'Code',
  range: 'Reichw.',
  average: 'Mittel',
  coolant: 'Kühler',
  outside: 'Außen',
  keys: { play: 'Play', pause: 'Halt', menu: 'Menü', select: 'OK', back: 'Zur.' },
  setting: {
    language: 'Spr.',
    autoplay: 'Autostart',
    scroll_titles: 'Lauftext',
    cluster_titles: 'Kombi',
    hands_free: 'Anrufe',
    quiet_reverse: 'R leiser',
    gps_clock: 'GPS-Uhr',
    indicator_flashes: 'Blinken',
    lock_at_kmh: 'Zu ab',
    unlock_at_key_off: 'Entriegeln',
    parking_lamps: 'Standlicht',
    welcome_lights: 'Begrüßung',
    follow_home_lights: 'Heimlicht',
  },
};

export const WORDS: Record<Language, Words> = { en: english, de: german };

export function inLanguage(label: Label, language: Language): string {
  return typeof label === 'string' ? label : label[language];
}
