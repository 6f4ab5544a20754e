import { expect } from '@jest/globals';

import * as display from '../../../../machines/car/display/catalogue.js';
import { LINES } from '../../../../machines/car/display/line-text.js';
import { timer } from '../../../models/model.js';
import { heard, messagesSent, settings } from '../vehicle/model-events.js';
import {
  DARK,
  DESELECTED,
  displays,
  kindIn,
  MENU_CLOSED,
  MENU_OPEN,
  OURS,
  ownerIn,
  RADIOS,
  SELECTED,
  STOPPING,
  track,
  TV,
} from './model-events.js';

const GERMAN = settings({ language: 'de' });
const CHANGER_STATUS = heard('68 18 38 00 00');
const RADIO_OVER_MONITOR = [
  CHANGER_STATUS,
  ...['23 62 30 41', '21 60 00 00 41', 'A5 62 01 01 41', '46 0C'].map((data) =>
    heard(`68 3B ${data}`),
  ),
];
const NO_BANNER = { type: 'display.banner', brief: null, standing: null };
const DISMISSAL = heard('68 FF 3B 00');
const OLD_TITLE = heard('68 3B 23 C4 20 "CD 1-01"');
const outcome = (write, result) => ({
  type: 'ibus.outcome',
  tag: `display.monitor.${write}`,
  outcome: result,
});
const CLUSTER_TITLE = [
  settings({ cluster_titles: true }),
  SELECTED,
  displays('mid'),
  { type: 'car.sound', owner: 'music' },
  { type: 'vehicle.coding', cluster: 'high' },
  track('One'),
];

/** Nothing is drawn without the screen, and what still waits is taken back when it is lost. */
function checkDrawsOnlyOn(kind, { before, after, sent }) {
  const mayDraw = (snapshot) => kindIn(snapshot) === kind && ownerIn(snapshot) === 'bridge';
  if (mayDraw(after)) return;
  expect(sent('ibus.send')).toEqual([]);
  expect(sent('ibus.withdraw')).toHaveLength(mayDraw(before) ? 1 : 0);
}

export const models = [
  {
    machine: display.lineMachine,
    events: [
      ...[displays('radio'), OURS, RADIOS, TV, STOPPING, MENU_CLOSED, GERMAN],
      ...[track('Thirteen long'), CHANGER_STATUS, heard('68 80 23 42 32 41')],
      ...[
        { type: 'display.caller', text: 'Alex' },
        NO_BANNER,
        DISMISSAL,
        heard('C8 80 23 42 32 41'),
      ],
      ...['68 18 38 0A 00', '68 6A 36 62', '68 80 23 C4 20 "CD 1-01"', 'C0 FF 20 04 B2 00'].map(
        heard,
      ),
    ],
    leads: [
      [displays('radio'), OURS, track('Thirteen long')],
      [
        displays('radio'),
        OURS,
        settings({ scroll_titles: 'once' }),
        track('Twelve long.'),
        timer('holdStart'),
        timer('holdEnd'),
      ],
    ],
    rests: ['blank', 'showing.upkeep.intact', 'stopped'],
    check({ before, event, after, sent }) {
      const texts = messagesSent(sent).map(({ text }) => text);
      const owner = ownerIn(after);
      if (owner === 'tv' || before.matches('stopped')) expect(texts).toEqual([]);
      // Under another source there is only a caller, or the clearing of what was left.
      for (const text of texts) {
        expect(text.length).toBeLessThanOrEqual(LINES.radio.width);
        if (owner !== 'bridge') expect(['', 'Alex']).toContain(text);
      }
      if (after.matches('dismissed')) expect(texts).toEqual([]);
      if (event === STOPPING && before.matches('showing')) expect(texts).toEqual(['']);
    },
  },
  {
    machine: display.monitorMachine,
    inputs: [{ charset: 'latin1' }],
    events(snapshot) {
      if (snapshot.matches('hidden'))
        return [displays('monitor'), OURS, GERMAN, MENU_OPEN, NO_BANNER];
      if (['settling', 'wiping'].some((visible) => snapshot.matches({ visible })))
        return [TV, displays('monitor', 'new'), OLD_TITLE, ...RADIO_OVER_MONITOR];
      return [
        TV,
        track('One'),
        outcome('lastWrite', 'sent'),
        outcome('write', 'failed'),
        heard('3B 68 22 00 00'),
      ];
    },
    rests: ['hidden', 'visible.drawn'],
    check(step) {
      const { before, event, after, sent } = step;
      checkDrawsOnlyOn('monitor', step);
      if (event.outcome === 'failed' && before.matches({ visible: 'writing' }))
        expect(after.context.shown).toEqual({});
      if (after.matches({ visible: 'awaitingAnswer' })) expect(sent('ibus.send')).toEqual([]);
    },
  },
  {
    machine: display.softKeysMachine,
    events: [
      ...[
        displays('mid'),
        displays('radio'),
        OURS,
        RADIOS,
        GERMAN,
        MENU_OPEN,
        MENU_CLOSED,
        track('One'),
      ],
      heard('68 C0 21 40 00 00 41'),
    ],
    leads: [[displays('mid'), OURS]],
    rests: ['blank', 'labelled'],
    check(step) {
      checkDrawsOnlyOn('mid', step);
      const { before, after, sent } = step;
      if (before.context.labels !== after.context.labels) expect(after.value).not.toBe('labelled');
      for (const { text } of messagesSent(sent)) expect(text.split('\x05')).toHaveLength(4);
    },
  },
  {
    machine: display.radioMenusMachine,
    events: [
      displays('monitor'),
      displays('mid'),
      OURS,
      RADIOS,
      TV,
      DARK,
      SELECTED,
      DESELECTED,
      STOPPING,
      heard('3B 68 45 91'),
      heard('68 BF 02 01'),
    ],
    leads: [[displays('monitor'), OURS, timer('detection')]],
    rests: ['on', 'off', 'stopped'],
    check({ before, event, after, sent }) {
      const turnsOff = messagesSent(sent).map(({ flags }) => flags.includes('headerOnly'));
      if (turnsOff.includes(true))
        expect([kindIn(after), ownerIn(after)]).toEqual(['monitor', 'bridge']);
      if (ownerIn(after) === 'nobody') expect(turnsOff).toEqual([]);
      for (const { flags } of messagesSent(sent)) expect(flags).not.toContain('background');
      if (event !== STOPPING) return;
      // The radio gets its menus back, and no timer is left to take them again.
      expect(turnsOff).toEqual(before.matches('off') ? [false] : []);
      expect(after.value).toBe('stopped');
    },
  },
  {
    machine: display.messagesMachine,
    events: [
      GERMAN,
      ...['one', 'two'].flatMap((by) =>
        [{ text: by, forMs: 500 }, { text: { en: by, de: 'Hallo' } }, { text: null }].map(
          (message) => ({ type: 'display.message', by, ...message }),
        ),
      ),
    ],
    rests: ['quiet'],
    check({ event, after }) {
      const { brief, standing } = after.context.reported;
      expect(brief !== null).toBe(after.matches('interrupting'));
      if (event.forMs) expect(brief.text).toBe(event.text);
      else if (event.text) expect(standing).toBe(event.text[after.context.language]);
      if (event.text === null) expect([brief?.text, standing]).not.toContain(event.by);
    },
  },
  {
    machine: display.clusterTextMachine,
    events: [
      ...CLUSTER_TITLE,
      track('Two'),
      DESELECTED,
      { type: 'car.sound', owner: 'call' },
      STOPPING,
    ],
    leads: [CLUSTER_TITLE],
    rests: ['blank', 'stopped'],
    check({ before, event, after, sent }) {
      const { facts } = after.context;
      const last = messagesSent(sent).at(-1)?.text;
      if (last)
        expect([last, facts['car.changer'].selected, facts['car.sound'].owner]).toEqual([
          facts['menu.nowPlaying'].view.title,
          true,
          'music',
        ]);
      if (before.matches('showing') && (event === STOPPING || !after.matches('showing')))
        expect(last).toBe('');
    },
  },
];
