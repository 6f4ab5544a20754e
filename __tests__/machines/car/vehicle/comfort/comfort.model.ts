import { expect } from '@jest/globals';

import * as vehicle from '../../../../../machines/car/vehicle/catalogue.js';
import { timer } from '../../../../models/model.js';
import { expectNothingWhenParked, expectSafeJobs } from '../job-invariants.js';
import {
  heard,
  KEY_OFF,
  KEY_ON,
  messagesSent,
  modules,
  NO_TESTER,
  settings,
  TESTER,
} from '../model-events.js';

const identity = (module, index) =>
  heard(`${module} 3F A0 00 00 00 00 00 00 ${index} 00 00 00 00 00`);
const FOUND = modules('ZKE5', 'LSZ');
const ANY_COMFORT = settings({ welcome_lights: true });

/** The dimmer is at C8. */
const INPUTS = heard(`D0 3F A0 ${'00 '.repeat(15)}C8 ${'00 '.repeat(16)}`);
const INDICATE = { type: 'lights.indicate', side: 'left' };

const [FLASH, OPPOSITE, UNLIT, FAILED] = ['20 00 04', '40 00 04', '00 00 00', 'A0 20 04'].map(
  (lamps) => heard(`D0 BF 5B ${lamps} 00`),
);
const READY = [KEY_ON, FOUND, settings({ indicator_flashes: 3 }), timer('rest')];

const lamps = (...on) => ({ type: 'vehicle.lamps', on });
const ALL_LAMPS = settings({ parking_lamps: true, welcome_lights: true, follow_home_lights: true });

const [UNLOCKED, LOCKED, DOOR_OPEN] = ['10', '20', '11'].map((state) =>
  heard(`00 BF 7A ${state} 00`),
);
const FAST = heard('80 BF 18 32 1E');
const DRIVING = [KEY_ON, FOUND, settings({ lock_at_kmh: 20, unlock_at_key_off: true })];
const KEY_1 = { type: 'car.ignition', position: 'accessory' };
const [REMOTE_LOCK, REMOTE_UNLOCK] = ['12', '22'].map((button) => heard(`00 BF 72 ${button}`));
const MAY_FOLD = [settings({ fold_mirrors: true }), modules('GM1', null)];

export const models = [
  {
    machine: vehicle.modulesMachine,
    events: [
      ...[KEY_OFF, KEY_ON, ANY_COMFORT, TESTER, NO_TESTER, heard('3F 80 00'), heard('00 3F B0')],
      ...[identity('00', '50'), identity('00', 'A0'), identity('D0', '20')],
      ...['mini', 'e46'].map((cluster) => ({ type: 'vehicle.coding', cluster })),
    ],
    leads: [
      [KEY_ON, ANY_COMFORT],
      [
        KEY_ON,
        ANY_COMFORT,
        { type: 'vehicle.coding', cluster: 'e46' },
        ...['beforeAsking', 'reply', 'reply'].map(timer),
        identity('D0', '20'),
      ],
    ],
    rests: ['anyCar.switchedOff', 'anyCar.idle', 'mini'],
    check({ after, sent }) {
      const { wanted, cluster, body, light, hasTester } = after.context;
      if (hasTester)
        for (const { modules } of sent('vehicle.modules'))
          expect(modules).toEqual({ body: null, light: null });
      if (!wanted || after.matches({ anyCar: 'switchedOff' }))
        expect(sent('ibus.send')).toEqual([]);
      expect(messagesSent(sent).filter(({ job }) => job !== 'identify' && job !== 'end')).toEqual(
        [],
      );
      if (wanted && (cluster === 'mini' || body === 'BC1'))
        expect([body, light]).toEqual([null, null]);
      expectSafeJobs(sent);
      expectNothingWhenParked(sent);
      // Nothing is named but the variants that the diagnostic indexes 50, A0 and 20 stand for.
      for (const { modules } of sent('vehicle.modules')) {
        expect(['ZKE5', 'BC1', null]).toContain(modules.body);
        expect(['LSZ', null]).toContain(modules.light);
      }
    },
  },
  {
    machine: vehicle.lightJobMachine,
    events: [
      ...[FOUND, modules(null, null), INPUTS, heard('D0 3F A0'), heard('D0 3F A2')],
      ...[INDICATE, { ...INDICATE, side: null }, { type: 'lights.parkingLamps', on: true }],
      ...[modules('GM1', 'LCM III'), { type: 'system.stopping' }],
    ],
    leads: [[FOUND, INDICATE, INPUTS, heard('D0 3F A0')]],
    rests: ['idle'],
    check({ before, after, sent }) {
      expectSafeJobs(sent, { light: after.context.variant });
      for (const { data } of messagesSent(sent).filter(({ job }) => job === 'driveOutputs'))
        expect(data[9]).toBe(0xc8);
      if (before.matches('running') && !after.matches('running')) {
        expect(messagesSent(sent).at(-1).job).toBe('end');
      }
    },
  },
  {
    machine: vehicle.indicatorsMachine,
    events: [KEY_OFF, ...READY.slice(0, 3), FLASH, OPPOSITE, UNLIT, FAILED],
    leads: [READY],
    rests: ['switchedOff', 'ready'],
    check({ before, event, after, sent }) {
      const sides = sent('lights.indicate').map(({ side }) => side);
      const [was, is] = [before, after].map((snapshot) => snapshot.matches('extending'));
      expect(sides).toEqual(was === is ? [] : [is ? after.context.side : null]);
      if (is && !was) expect([before.value, event]).toEqual(['firstFlash', UNLIT]);
      if (event === FAILED || event === KEY_OFF) expect(is).toBe(false);
    },
  },
  {
    machine: vehicle.parkingLampsMachine,
    events: [
      KEY_OFF,
      KEY_ON,
      FOUND,
      ALL_LAMPS,
      lamps(),
      lamps('lowBeam'),
      DOOR_OPEN,
      heard('00 BF 72 22'),
      heard('00 BF 72 12'),
    ],
    leads: [
      [FOUND, ALL_LAMPS],
      [FOUND, ALL_LAMPS, KEY_ON, lamps('lowBeam'), KEY_OFF],
    ],
    rests: ['parked.unlit'],
    check({ before, after, sent }) {
      const isLit = ({ value }) =>
        ['welcome', 'followHome', 'lit'].includes(value.parked ?? value.driving);
      expect(sent('lights.parkingLamps').at(-1)?.on ?? isLit(before)).toBe(isLit(after));
      if (isLit(after)) expect(after.context.moduleKnown).toBe(true);
      if (after.matches({ driving: 'lit' })) expect(after.context.lamps).not.toContain('lowBeam');
    },
  },
  {
    machine: vehicle.locksMachine,
    events: [
      KEY_OFF,
      ...DRIVING,
      modules('GM1', null),
      modules('BC1', null),
      settings({ unlock_at_key_1: true }),
      KEY_1,
      FAST,
      UNLOCKED,
      LOCKED,
      DOOR_OPEN,
      heard('00 3F A0'),
    ],
    leads: [DRIVING, [...DRIVING, FAST, UNLOCKED], [...DRIVING, KEY_OFF, LOCKED]],
    rests: ['drive', 'job.idle'],
    check({ before, event, after, sent }) {
      const { variant, action, locking } = after.context;
      expectSafeJobs(sent, { body: variant });
      for (const { once } of sent('ibus.send'))
        if (once) expect(locking).toBe(action === 'lock' ? 'unlocked' : 'locked');
      if (event === KEY_1 && !before.context.unlockAtKey1) expect(sent('ibus.send')).toEqual([]);
      if (event === DOOR_OPEN) expect(sent('ibus.send')).toEqual([]);
    },
  },
  {
    machine: vehicle.mirrorsMachine,
    events: [
      ...[KEY_OFF, KEY_ON, ...MAY_FOLD, settings({}), modules('GM6', null), FOUND],
      ...[REMOTE_LOCK, REMOTE_UNLOCK, UNLOCKED, heard('00 BF 7A 30 00'), heard('00 3F A0')],
      { type: 'store.changed', state: { mirrors: { folded: true } } },
    ],
    leads: [
      [...MAY_FOLD, UNLOCKED],
      [...MAY_FOLD, REMOTE_LOCK, REMOTE_UNLOCK],
      [...MAY_FOLD, REMOTE_LOCK, KEY_ON],
    ],
    rests: ['unfolded', 'folded', 'unsupported'],
    check({ before, event, after, sent }) {
      const { variant, keyOff } = after.context;
      expectSafeJobs(sent, { body: variant });
      const outputs = messagesSent(sent).map(({ data }) => data[1]);
      if (outputs.some((output) => output === 0x31 || output === 0x39)) expect(keyOff).toBe(true);
      // With the key in, folded mirrors are never left at that.
      if (!keyOff && variant?.startsWith('GM')) expect(after.matches('folded')).toBe(false);
      if (before.matches('unfolded') && (event === REMOTE_UNLOCK || event === KEY_ON))
        expect(outputs).toEqual([]);
    },
  },
];
