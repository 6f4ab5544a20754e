import { describe, expect, test } from '@jest/globals';

import {
  DRIVING_LAMPS_MS,
  FOLLOW_HOME_MS,
  WELCOME_MS,
} from '../../../../../machines/car/vehicle/comfort/parking-lamps.js';
import { EVERY_COMFORT, runningCar, startAfresh } from '../../../../support/story.js';

function park({ car, clock }, { inTheDark }) {
  car.lights.setHeadlamps(inTheDark);
  clock.advance(1_000);
  car.lights.setHeadlamps(false);
  car.ignition('off');
  clock.advance(2_000);
}

describe('parking lamps while driving', () => {
  test('they stay lit on a module that ends a job after 15 s, and go off with the key', () => {
    const { car, clock } = runningCar('e46-cd53', { parking_lamps: true });
    for (let second = 0; second < 40; second++) {
      expect(car.lights.lit).toEqual(['parking']);
      clock.advance(1_000);
    }
    car.ignition('off');
    clock.advance(500);
    expect(car.lights.lit).toEqual([]);
  });

  test('they give way to the headlamps, so that the dimmer works at night', () => {
    const { car, clock } = runningCar('e39-mid', { parking_lamps: true });
    car.lights.setHeadlamps(true);
    clock.advance(500);
    car.lights.turnDimmer(40);
    expect(car.lights.dimmer).toBe(40);

    car.lights.setHeadlamps(false);
    clock.advance(500);
    expect(car.lights.lit).toEqual(['parking']);
  });

  test('one-touch indicators work meanwhile, and leave them lit', () => {
    const { car, clock } = runningCar('e39-mid', EVERY_COMFORT);
    car.lights.touchStalk('right');
    clock.advance(6_000);
    expect([car.lights.flashes, car.lights.lit]).toEqual([3, ['parking']]);
  });

  test('they end at their time limit', () => {
    const { car, clock } = runningCar('e39-mid', { parking_lamps: true });
    clock.advance(DRIVING_LAMPS_MS - 10_000);
    expect(car.lights.lit).toEqual(['parking']);
    clock.advance(10_000);
    expect(car.lights.lit).toEqual([]);
  });
});

describe('welcome and follow-home lights', () => {
  test('the remote lights a sleeping car for a while, however often it is pressed', () => {
    const rig = runningCar('e46-cd53', { welcome_lights: true });
    const { car, clock } = rig;
    park(rig, { inTheDark: false });
    clock.advance(3_600_000);

    car.remote('unlock');
    clock.advance(WELCOME_MS - 1_000);
    car.remote('unlock');
    expect(car.lights.lit).toEqual(['parking']);
    clock.advance(2_000);
    expect(car.lights.lit).toEqual([]);
  });

  test('locking again ends the welcome', () => {
    const rig = runningCar('e39-mid', { welcome_lights: true });
    park(rig, { inTheDark: false });
    rig.car.remote('unlock');
    rig.clock.advance(2_000);
    rig.car.remote('lock');
    rig.clock.advance(500);
    expect([rig.jobs().length, rig.car.lights.lit]).toEqual([1, []]);
  });

  test('they see the driver home after a drive in the dark', () => {
    const rig = runningCar('e39-mid', { follow_home_lights: true });
    park(rig, { inTheDark: true });
    rig.car.doors.open();
    rig.clock.advance(FOLLOW_HOME_MS - 1_000);
    expect(rig.car.lights.lit).toEqual(['parking']);
    rig.clock.advance(2_000);
    expect(rig.car.lights.lit).toEqual([]);
  });

  test.each([
    ['by day', false, 0],
    ['for a door that opens next morning', true, 8 * 3_600_000],
  ])('they stay off %s', (_, inTheDark, wait) => {
    const rig = runningCar('e39-mid', { follow_home_lights: true });
    park(rig, { inTheDark });
    rig.clock.advance(wait);
    rig.car.doors.open();
    rig.clock.advance(2_000);
    expect(rig.jobs()).toEqual([]);
  });

  test.each(['parkingLamps', 'lightJob'])('a fresh start of %s leaves no lamp burning', (actor) => {
    const rig = runningCar('e39-mid', { welcome_lights: true });
    park(rig, { inTheDark: false });
    rig.car.remote('unlock');
    rig.clock.advance(2_000);
    expect(rig.car.lights.lit).toEqual(['parking']);
    startAfresh(rig.bridge, rig.clock, actor);
    rig.clock.advance(1_000);
    expect(rig.car.lights.lit).toEqual([]);
  });
});

describe('the battery', () => {
  test.each(['e46-cd53', 'e39-mid', 'e39-mk4', 'e38-mk2', 'mini'])(
    'with every option on, the %s is left to sleep once the key is out',
    (model) => {
      const rig = runningCar(model, { ...EVERY_COMFORT, quiet_reverse: true, gps_clock: true });
      const { car, clock, bridge } = rig;
      car.drive(40);
      car.shift('reverse');
      park(rig, { inTheDark: true });
      car.doors.open();
      car.doors.close();
      car.remote('lock');
      clock.advance(FOLLOW_HOME_MS + 2_000);

      const walkedAway = clock.now();
      clock.advance(3_600_000);
      for (const { id, parent } of bridge.actors())
        if (parent === 'vehicle') startAfresh(bridge, clock, id);
      clock.advance(24 * 3_600_000);
      expect(rig.sentSince(walkedAway)).toEqual([]);
      expect(bridge.latest('ibus.state').state).toBe('asleep');
      expect(car.lights.lit).toEqual([]);
    },
  );
});
