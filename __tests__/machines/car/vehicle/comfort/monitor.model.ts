import { expect } from '@jest/globals';

import * as vehicle from '../../../../../machines/car/vehicle/catalogue.js';
import { timer } from '../../../../models/model.js';
import { expectNothingWhenParked } from '../job-invariants.js';
import { heard, hexSent, KEY_OFF, KEY_ON, settings } from '../model-events.js';

const [MONITOR, MID] = ['monitor', 'mid'].map((kind) => ({ type: 'car.displays', kind }));
const speed = (kmh) => ({ type: 'vehicle.speed', kmh, moving: kmh > 6 });
const KEYS = ['F0 68 48 11', 'F0 FF 47 00 0F', 'F0 3B 49 81'].map(heard);
const [REVERSE, DRIVE] = ['reverse', 'drive'].map((gear) => ({ type: 'vehicle.drivetrain', gear }));
const [TV, MAP] = ['tv', 'navigation'].map((owner) => ({ type: 'car.screen', owner }));
const STOPPING = { type: 'system.stopping' };
const ARMED = [KEY_ON, MONITOR, settings({ monitor_off: true })];

const OFF = ['3B 04 F0 4F 00 80', '3B 04 F0 4F 02 82'];
const ON = ['3B 04 F0 4F 10 90', '3B 04 F0 4F 12 92'];
/** The one scale that suits each speed, when the closest is 200 m. */
const ZOOMS = {
  0: 'B0 05 7F AA 10 02 72',
  100: 'B0 05 7F AA 10 10 60',
  200: 'B0 05 7F AA 10 12 62',
};

export const models = [
  {
    machine: vehicle.monitorOffMachine,
    events: [
      ...[...ARMED, KEY_OFF, MID, settings({}), speed(0), speed(50), REVERSE, DRIVE, TV, MAP],
      ...[...KEYS, STOPPING, heard('3B F0 4F 12'), heard('3B BB 4F 02 00')],
    ],
    leads: [ARMED, [...ARMED, speed(50)], [...ARMED, heard('3B F0 4F 12'), speed(50)]],
    rests: ['parked', 'armed', 'dark', 'leftAlone'],
    check({ before, event, after, sent }) {
      const { enabled, fitted, moving, reversing, showsVideo } = after.context;
      const frames = hexSent(sent);
      expectNothingWhenParked(sent);
      for (const hex of frames) expect(before.matches('dark') ? ON : OFF).toContain(hex);
      if (OFF.includes(frames[0])) expect(enabled && fitted && moving).toBeTruthy();
      if (reversing || showsVideo) expect(after.matches('dark')).toBe(false);
      if (before.matches('dark') && [...KEYS, REVERSE, STOPPING].includes(event))
        expect(frames).toHaveLength(1);
    },
  },
  {
    machine: vehicle.mapZoomMachine,
    events: [
      ...[KEY_OFF, KEY_ON, MONITOR, MID, ...[0, 100, 200].map(speed)],
      ...[0, 200].map((metres) => settings({ map_zoom: metres })),
    ],
    leads: [[KEY_ON, MONITOR, settings({ map_zoom: 200 }), speed(100), timer('betweenZooms')]],
    rests: ['switchedOff', 'ready'],
    check({ before, event, after, sent }) {
      const { closestMetres, fitted, kmh } = after.context;
      expectNothingWhenParked(sent);
      for (const hex of hexSent(sent)) {
        expect([hex, closestMetres, fitted]).toEqual([ZOOMS[kmh], 200, true]);
        expect(before.matches('ready') || event.type.startsWith('xstate.after')).toBe(true);
      }
    },
  },
];
