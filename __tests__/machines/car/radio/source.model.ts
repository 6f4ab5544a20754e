import { expect } from '@jest/globals';

import * as radio from '../../../../machines/car/radio/catalogue.js';
import { MAX_MODE_PRESSES } from '../../../../machines/car/radio/mode-key.js';
import { frameOf } from '../../../../sim/ibus/shorthand.js';
import { timer } from '../../../models/model.js';
import { DESELECTED, displays, SELECTED } from '../display/model-events.js';
import { heard, KEY_OFF, KEY_ON, messagesSent, settings } from '../vehicle/model-events.js';

const [CHANGER_TITLE, TUNER_TITLE] = ['"CD 1-01"', '"FM 99.1"'].map((text) =>
  heard(`68 3B 23 40 20 ${text}`),
);
const [PING, STATUS] = ['68 18 01', '68 18 38 00 00'].map(heard);
const KEYS = ['F0 68 48 23', 'C0 68 31 40 00 0B'].map(heard);
const [TO_CHANGER, TO_ORIGIN, STAY] = ['changer', 'origin', 'stay'].map((to) => ({
  type: 'radio.switchSource',
  to,
}));
const ENDED_ON_CHANGER = { type: 'store.changed', state: { radio: { on_changer: true } } };
const OTHER_TOUCHES = [
  'F0 FF 47 00 38',
  'F0 3B 49 81',
  'C0 FF 20 04 B2 00',
  '50 68 3B 01',
  '50 68 32 11',
  '3B 68 4E 01 00',
].map(heard);
const traffic = (text, kind = 'received') => ({ type: 'ibus.traffic', kind, frame: frameOf(text) });
const OWN_FRAME = traffic('18 68 02 00', 'sent');

export const models = [
  {
    machine: radio.radioWatchMachine,
    events: [
      heard('68 F0 4A 00'),
      CHANGER_TITLE,
      TUNER_TITLE,
      PING,
      STATUS,
      ...KEYS,
      SELECTED,
      DESELECTED,
      KEY_OFF,
      KEY_ON,
    ],
    rests: ['missedPlay.watching', 'missedStop.unneeded'],
    check({ before, after, sent }) {
      const { selected, parked } = after.context;
      if (selected) expect(sent('changer.resume')).toEqual([]);
      if (!parked || !selected) expect(sent('changer.release')).toEqual([]);
      if (!before.matches({ missedPlay: 'suspecting' })) expect(sent('changer.resume')).toEqual([]);
    },
  },
  {
    machine: radio.modeKeyMachine,
    events: [
      ...['monitor', 'mid'].map((kind) => displays(kind)),
      TO_CHANGER,
      TO_ORIGIN,
      STAY,
      SELECTED,
      CHANGER_TITLE,
      TUNER_TITLE,
      ...KEYS,
    ],
    rests: ['idle'],
    check({ before, event, after, sent }) {
      const actions = messagesSent(sent).map(({ action }) => action);
      expect(after.context.presses).toBeLessThanOrEqual(MAX_MODE_PRESSES);
      if (after.context.kind === 'radio' || KEYS.includes(event))
        expect(actions).not.toContain('press');
      // A key that stayed down would open the radio's service menu, and a repeat would skip a source.
      const isDown = (snapshot) => Number(snapshot.matches({ switching: 'keyDown' }));
      const count = (wanted) => actions.filter((action) => action === wanted).length;
      expect(count('press') - count('release')).toBe(isDown(after) - isDown(before));
      for (const { once } of sent('ibus.send')) expect(once).toBe(true);
    },
  },
  {
    machine: radio.changerReturnMachine,
    events: [
      ...[
        KEY_ON,
        KEY_OFF,
        SELECTED,
        DESELECTED,
        displays('mid'),
        PING,
        STATUS,
        ...KEYS,
        ...OTHER_TOUCHES,
      ],
      ...[
        ENDED_ON_CHANGER,
        settings({ return_to_changer: false }),
        { type: 'radio.sourceSwitched', outcome: 'failed' },
      ],
    ],
    leads: [[ENDED_ON_CHANGER, displays('mid'), KEY_ON, PING, timer('resume')]],
    rests: ['parked', 'driving.onChanger', 'driving.elsewhere'],
    check({ before, event, after, sent }) {
      if (sent('radio.switchSource').some(({ to }) => to === 'changer')) {
        expect(before.context).toEqual({
          enabled: true,
          wasOnChanger: true,
          keyIsIn: true,
          selected: false,
          hasModeKey: true,
          radioHasAsked: true,
          touched: false,
        });
      }
      if (event === KEY_OFF || after.matches('parked')) expect(sent('store.save')).toEqual([]);
    },
  },
  {
    machine: radio.rivalsMachine,
    events: [
      ...['18 FF 02 00', 'C8 E7 2C 10', '3F 60 1B', '68 18 01'].map((frame) => traffic(frame)),
      ...[
        OWN_FRAME,
        PING,
        heard('3B C8 01'),
        { type: 'ibus.state', state: 'asleep' },
        settings({ hands_free: true }),
      ],
    ],
    rests: [
      'changer.absent',
      'changer.present',
      'telephone.absent',
      'telephone.present',
      'diagnostics.absent',
    ],
    check({ before, event, after, emitted, sent }) {
      const { reported, warned, handsFree } = after.context;
      expect(sent('system.notice')).toHaveLength(warned.length - before.context.warned.length);
      expect(new Set([...warned, ...reported]).size).toBe(warned.length);
      expect(reported.includes('changer')).toBe(!after.matches({ changer: 'absent' }));
      if (!handsFree) expect(reported).not.toContain('telephone');
      if (event === OWN_FRAME) expect(emitted).toEqual([]);
    },
  },
];
