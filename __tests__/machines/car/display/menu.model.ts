import { expect } from '@jest/globals';

import * as display from '../../../../machines/car/display/catalogue.js';
import { heard, settings } from '../vehicle/model-events.js';
import {
  displays,
  kindIn,
  MENU_CLOSED,
  MENU_OPEN,
  OURS,
  ownerIn,
  track,
  TV,
} from './model-events.js';

const KEYS = ['select', 'next', 'previous', 'back'].map((key) => ({ type: 'menu.key', key }));
const page = (name) => ({ type: 'menu.page', page: name, title: name, items: ['Item'] });
const PHONE = { address: '00:AA:01:01:00:01', name: 'Phone', kind: 'phone', paired: true };
const MENU_FACTS = [
  settings({ language: 'en' }),
  { type: 'bluetooth.devices', devices: [PHONE] },
  { type: 'bluetooth.phone', phone: PHONE },
  { type: 'pairing.window', open: true },
];
const SONG = { type: 'music.track', track: { title: 'Song', artist: '', album: '', number: 1 } };
const PASSKEY = { type: 'pairing.progress', request: { passkey: '123456' } };
const CONFIGURED = { language: 'auto', autoplay: true };

export const models = [
  {
    machine: display.menuMachine,
    events: (snapshot) =>
      snapshot.matches('open')
        ? [...KEYS, { type: 'menu.key', key: 'row', row: 9 }, TV, OURS, page('Calls')]
        : [KEYS[0], KEYS[1], ...MENU_FACTS, track('One')],
    leads: [[...MENU_FACTS, page('Calls'), page('Video'), KEYS[0]]],
    rests: ['closed'],
    check({ before, event, after, emitted }) {
      const { list, pages } = after.context;
      expect(list !== null).toBe(after.matches('open'));
      if (list) expect(list.cursor < list.rows.length && list.rows.length <= 8).toBe(true);
      if (event === TV) expect(list).toBeNull();
      if (emitted.some(({ type }) => type !== 'menu.list')) expect(event.key).toBe('select');
      // An entry that is brought up to date stays under the driver's finger.
      if (event.type === 'menu.page')
        before.context.pages.forEach(({ page }, index) => expect(pages[index].page).toBe(page));
    },
  },
  {
    machine: display.buttonsMachine,
    events: [
      ...[displays('radio'), displays('monitor'), OURS, TV, MENU_OPEN, MENU_CLOSED],
      { type: 'car.screen', owner: 'video' },
      ...['68 18 38 06 02', '3B 68 31 61 00 41', 'F0 3B 48 05', 'F0 3B 49 81'].map(heard),
    ],
    rests: ['keys', 'wheel'],
    check({ after, sent }) {
      const owner = ownerIn(after);
      if (owner !== 'bridge') expect(sent('menu.key')).toEqual([]);
      if (owner !== 'bridge' && owner !== 'video') expect(sent('car.control')).toEqual([]);
      const isOpenOnLine = kindIn(after) !== 'monitor' && !!after.context.facts['menu.list']?.list;
      for (const { active } of sent('menu.browsing')) expect(active).toBe(isOpenOnLine);
    },
  },
  {
    machine: display.nowPlayingTextMachine,
    events: [
      ...[settings({ language: 'de' }), MENU_FACTS[2], MENU_FACTS[3], SONG, PASSKEY],
      { type: 'music.status', status: 'playing' },
      { type: 'display.banner', brief: null, standing: null },
      { type: 'vehicle.speed', kmh: 80 },
      { type: 'vehicle.temperature', outsideC: 14, coolantC: 90 },
      { type: 'vehicle.oil', celsius: 90 },
      { type: 'vehicle.trip', values: { range: '412 KM' } },
      { type: 'vehicle.coding', miles: true },
    ],
    rests: ['current'],
    check({ event, after, emitted }) {
      const { facts, view } = after.context;
      if (event.type in facts) expect(emitted).toEqual([]);
      if (!after.matches('current')) return;
      if (PASSKEY.type in facts) expect(view.title).toContain('123456');
      else if (SONG.type in facts) expect(view.title).toBe('Song');
      if ('vehicle.speed' in facts)
        expect(view.speed).toBe('vehicle.coding' in facts ? '50 mph' : '80 km/h');
    },
  },
  {
    machine: display.settingsMachine,
    inputs: [{ configured: CONFIGURED }],
    events: [
      ...[{}, { settings: { language: 'de' } }].map((state) => ({ type: 'store.changed', state })),
      { type: 'settings.change', changes: { autoplay: false } },
      { type: 'vehicle.coding', language: 'french' },
    ],
    rests: ['loaded'],
    check({ before, event, after, sent }) {
      const changed = { ...before.context.changed, ...(event.state?.settings ?? event.changes) };
      const isChange = event.type === 'settings.change' && after.matches('loaded');
      expect(sent('store.save').map(({ changes }) => changes.settings)).toEqual(
        isChange ? [changed] : [],
      );
      const language = after.context.clusterLanguage ? 'fr' : 'en';
      for (const report of sent('car.settings'))
        expect(report.settings).toEqual({ ...CONFIGURED, language, ...changed });
    },
  },
];
