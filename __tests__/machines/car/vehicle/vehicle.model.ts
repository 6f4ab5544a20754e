import { expect } from '@jest/globals';

import * as vehicle from '../../../../machines/car/vehicle/catalogue.js';
import { QUIET_STEPS } from '../../../../machines/car/vehicle/quiet-reverse.js';
import { timer } from '../../../models/model.js';
import { expectNothingWhenParked, expectSafeJobs } from './job-invariants.js';
import {
  heard,
  hexSent,
  KEY_OFF,
  KEY_ON,
  messagesSent,
  modules,
  settings,
  TESTER,
} from './model-events.js';

const [REVERSE, DRIVE] = ['reverse', 'drive'].map((gear) => ({ type: 'vehicle.drivetrain', gear }));
const GPS_TIME = heard('7F 80 1F 40 21 26 06 00 07 20 11');
const [WENT_DOWN, WENT_UP] = ['quiet.down', 'quiet.up'].map((tag) => ({
  type: 'ibus.outcome',
  tag,
  outcome: 'sent',
}));
const RADIO_ONLY = { type: 'car.ignition', position: 'accessory' };
const OIL_AT_90 = heard(`D0 3F A0 ${'00 '.repeat(19)}FA 02 ${'00 '.repeat(11)}`);
const CLEAR = { left: null, centreLeft: null, centreRight: null, right: null };
const behind = (cm) => ({ type: 'vehicle.parking', rear: { ...CLEAR, left: cm }, front: CLEAR });
const QUIET = [KEY_ON, settings({ quiet_reverse: true }), REVERSE, timer('inReverse')];

export const models = [
  {
    machine: vehicle.vehicleStateMachine,
    events: [
      ...[KEY_OFF, KEY_ON, RADIO_ONLY, GPS_TIME],
      ...[
        ...['80 BF 18 32 1E', '80 BF 13 00 11 00', '80 BF 19 05 5A 00', '80 BF 17 01 00 00'],
        ...['80 E7 24 06 00 31', '80 BF 15 00 00', '00 BF 7A 10 00', 'D0 BF 5B 03 00 00 00'],
        ...['44 BF 74 04 01', '00 BF 72 22', 'E8 D0 59 11 01'],
      ].map(heard),
    ],
    rests: ['switchedOff', 'listening'],
    check({ before, event, after, emitted, sent }) {
      const hasSettled = before.matches('settling') && after.matches('listening');
      const asksCoding = before.matches('radioOnly') && event.type.startsWith('xstate.after');
      if (asksCoding) expect(hexSent(sent)).toEqual(['18 03 80 14 8F']);
      else expect(sent('ibus.send').length > 0).toBe(hasSettled);
      // It only asks: each frame is a request that changes nothing in the car.
      for (const { type } of messagesSent(sent)) expect(type).toMatch(/Request$/);
      expectSafeJobs(sent);
      expectNothingWhenParked(sent);
      if (event === KEY_OFF) expect(after.context.facts['vehicle.speed'].moving).toBe(false);
      for (const fact of emitted) expect(fact).not.toEqual(before.context.facts[fact.type]);
    },
  },
  {
    machine: vehicle.parkingMachine,
    events: [
      ...[KEY_OFF, KEY_ON, REVERSE, TESTER],
      ...['60 80 07 00', '60 D0 5A'].map(heard),
      ...['00', '01'].map((active) => heard(`60 3F A0 00 20 FF FF FF FF FF FF FF ${active} 00`)),
    ],
    rests: ['switchedOff', 'idle'],
    check({ event, after, sent }) {
      expectSafeJobs(sent);
      expectNothingWhenParked(sent);
      for (const hex of hexSent(sent))
        expect([hex, after.context.hasTester]).toEqual(['3F 03 60 1B 47', false]);
      // The byte after the first is the rear left sensor, in centimetres.
      for (const { active, rear } of sent('vehicle.parking'))
        expect([active, rear.left]).toEqual(event.active ? [true, 0x20] : [false, null]);
      if (after.matches('polling')) return;
      expect(sent('ibus.send')).toEqual([]);
      expect(after.context.published?.nearestCm ?? null).toBeNull();
    },
  },
  {
    machine: vehicle.parkingDisplayMachine,
    events: [
      ...[45, 254, null].map(behind),
      ...['off', 'cluster', 'display', 'both'].map((where) =>
        settings({ parking_distances: where }),
      ),
      ...['high', 'low', 'e46'].map((cluster) => ({ type: 'vehicle.coding', cluster })),
      ...[{ type: 'car.displays', kind: 'mid' }, { type: 'system.stopping' }],
    ],
    leads: ['high', 'low'].map((cluster) => [
      ...[{ type: 'vehicle.coding', cluster }, settings({ parking_distances: 'both' }), behind(45)],
    ]),
    rests: ['blank', 'stopped'],
    check({ before, after, sent }) {
      const { 'car.settings': chosen, 'vehicle.parking': parking } = after.context.facts;
      const cm = parking?.rear.left;
      const isDue = Boolean(cm && chosen && chosen.settings.parking_distances !== 'off');
      if (!after.matches('stopped')) expect(after.matches('showing')).toBe(isDue);
      expectNothingWhenParked(sent);

      // A cluster has 20 letters or two digits, and a radio 11. Each says the present distance.
      const written = [...messagesSent(sent), ...sent('display.message')];
      const shown = written.filter(({ text, digits }) => text || digits);
      for (const { text, short = '', digits, scale } of shown) {
        if (text)
          expect([text.length, text.includes(` ${cm} `), short.length <= 11]).toEqual([
            20,
            true,
            true,
          ]);
        else expect([scale, digits]).toEqual(cm === 45 ? ['ones', 45] : ['tens', 25]);
      }
      if (before.matches('showing') && !after.matches('showing'))
        expect([written.length > 0, shown]).toEqual([true, []]);
    },
  },
  {
    machine: vehicle.oilMachine,
    events: [
      ...[KEY_OFF, KEY_ON, OIL_AT_90, heard('D0 3F A0')],
      ...[true, false].map((on) => settings({ oil_temperature: on })),
      ...['LCM III', 'LSZ', null].map((light) => modules(null, light)),
    ],
    leads: [[KEY_ON, settings({ oil_temperature: true }), modules(null, 'LCM III')]],
    rests: ['idle', 'unsupported'],
    check({ event, after, sent }) {
      const { enabled, ignitionOn, variant, published = null } = after.context;
      const mayMeasure = enabled && ignitionOn && variant === 'LCM III';
      expectSafeJobs(sent);
      expectNothingWhenParked(sent);
      for (const hex of hexSent(sent)) expect([hex, mayMeasure]).toEqual(['3F 03 D0 0B E7', true]);
      for (const { celsius } of sent('vehicle.oil'))
        expect(celsius).toBe(event === OIL_AT_90 ? 90 : null);
      if (!mayMeasure) expect(published).toBeNull();
    },
  },
  {
    machine: vehicle.gpsClockMachine,
    inputs: [{ timeZone: 'UTC' }],
    events: [
      KEY_OFF,
      KEY_ON,
      GPS_TIME,
      settings({ gps_clock: true }),
      settings({ gps_clock: false }),
    ],
    rests: ['switchedOff', 'waitingForFix', 'set'],
    check({ before, event, sent }) {
      const isDue = event === GPS_TIME && before.context.enabled && before.matches('waitingForFix');
      // 21:26 on 6 July 2011 and 1024 weeks is 19 February 2031. The cluster wants binary, not BCD.
      expect(hexSent(sent).map((hex) => hex.slice(0, -3))).toEqual(
        isDue ? ['3B 06 80 40 01 15 1A', '3B 07 80 40 02 13 02 1F'] : [],
      );
      expectNothingWhenParked(sent);
    },
  },
  {
    machine: vehicle.quietReverseMachine,
    events: [
      ...[KEY_OFF, KEY_ON, REVERSE, DRIVE, WENT_DOWN, WENT_UP, heard('50 68 32 11')],
      ...[
        settings({ quiet_reverse: true }),
        { type: 'store.changed', state: { quiet_reverse: { steps: 1 } } },
        { type: 'system.stopping' },
      ],
    ],
    leads: [QUIET, [...QUIET, ...Array(QUIET_STEPS).fill(WENT_DOWN)]],
    rests: ['normal', 'quiet', 'stopped'],
    check({ before, after, sent }) {
      const { steps, radioOn, reversing } = after.context;
      for (const hex of hexSent(sent))
        expect(['50 04 68 32 10 1E', '50 04 68 32 11 1F']).toContain(hex);
      expectNothingWhenParked(sent);
      const directions = messagesSent(sent).map(({ direction }) => direction);
      if (directions.includes('down')) expect(reversing && steps < QUIET_STEPS).toBe(true);
      expect(directions.filter((direction) => direction === 'up').length).toBeLessThanOrEqual(
        before.context.steps,
      );
      if (after.matches('normal') && radioOn) expect(steps).toBe(0);
    },
  },
];
