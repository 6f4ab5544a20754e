import { expect } from '@jest/globals';

import * as vehicle from '../../../../machines/car/vehicle/catalogue.js';
import { QUIET_STEPS } from '../../../../machines/car/vehicle/quiet-reverse.js';
import { timer } from '../../../models/model.js';
import { heard, KEY_OFF, KEY_ON, messagesSent, settings } from './model-events.js';

const [REVERSE, DRIVE] = ['reverse', 'drive'].map((gear) => ({ type: 'vehicle.drivetrain', gear }));
const GPS_TIME = heard('7F 80 1F 40 21 26 06 00 07 20 11');
const [WENT_DOWN, WENT_UP] = ['quiet.down', 'quiet.up'].map((tag) => ({
  type: 'ibus.outcome',
  tag,
  outcome: 'sent',
}));
const QUIET = [KEY_ON, settings({ quiet_reverse: true }), REVERSE, timer('inReverse')];

export const models = [
  {
    machine: vehicle.vehicleStateMachine,
    events: [
      ...[KEY_OFF, KEY_ON, GPS_TIME, REVERSE, { type: 'vehicle.trip', values: {} }],
      ...[
        ...['80 BF 18 32 1E', '80 BF 13 00 11 00', '80 BF 19 05 5A 00', '80 BF 17 01 00 00'],
        ...['80 E7 24 06 00 31', '80 BF 15 00 00', '00 BF 7A 10 00', 'D0 BF 5B 03 00 00 00'],
        ...['44 BF 74 04 01', '00 BF 72 22', 'E8 D0 59 11 01'],
      ].map(heard),
    ],
    rests: ['switchedOff', 'listening'],
    check({ before, event, after, emitted, sent }) {
      const hasSettled = before.matches('settling') && after.matches('listening');
      expect(sent('ibus.send').length > 0).toBe(hasSettled);
      if (event === KEY_OFF) expect(after.context.facts['vehicle.speed'].moving).toBe(false);
      for (const fact of emitted) expect(fact).not.toEqual(before.context.facts[fact.type]);
    },
  },
  {
    machine: vehicle.parkingMachine,
    events: [
      ...[KEY_OFF, KEY_ON, REVERSE, { type: 'vehicle.parking', active: true }],
      ...['60 80 07 00', '60 D0 5A'].map(heard),
      ...['00', '01'].map((active) => heard(`60 3F A0 00 20 FF FF FF FF FF FF FF ${active} 00`)),
    ],
    rests: ['switchedOff', 'idle'],
    check({ after, sent }) {
      if (after.matches('polling')) return;
      expect(sent('ibus.send')).toEqual([]);
      expect(after.context.published.nearestCm).toBeNull();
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
      expect(messagesSent(sent).map(({ type }) => type)).toEqual(
        isDue ? ['setTime', 'setDate'] : [],
      );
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
      const directions = messagesSent(sent).map(({ direction }) => direction);
      if (directions.includes('down')) expect(reversing && steps < QUIET_STEPS).toBe(true);
      expect(directions.filter((direction) => direction === 'up').length).toBeLessThanOrEqual(
        before.context.steps,
      );
      if (after.matches('normal') && radioOn) expect(steps).toBe(0);
    },
  },
];
