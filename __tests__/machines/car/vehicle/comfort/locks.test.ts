import { describe, expect, test } from '@jest/globals';

import { runningCar } from '../../../../support/story.js';

const locking = (model) => runningCar(model, { lock_at_kmh: 20, unlock_at_key_off: true });

function driveOff({ car, clock }, kmh = 30) {
  car.drive(kmh);
  clock.advance(3_000);
}

describe('central locking', () => {
  test.each([
    [
      'e46-cd53',
      [
        '3F 05 00 0C 4F 01 78',
        '3F 05 00 0C 47 01 70',
        '3F 05 00 0C 45 01 72',
        '3F 05 00 0C 03 01 34',
      ],
    ],
    ['e39-mid', ['3F 06 00 0C 00 0B 01 3F', '3F 06 00 0C 00 0B 01 3F']],
    ['e39-mk4', ['3F 06 00 0C 00 14 01 20', '3F 06 00 0C 00 14 01 20']],
  ])('the %s locks at speed and unlocks when the key is turned off', (model, frames) => {
    const rig = locking(model);
    const { car, clock } = rig;
    driveOff(rig, 18);
    expect(car.doors.locked).toBe(false);
    driveOff(rig, 20);
    expect(car.doors.locked).toBe(true);

    car.ignition('accessory');
    clock.advance(1_000);
    expect(car.doors.locked).toBe(true);
    car.ignition('off');
    clock.advance(1_000);
    expect(car.doors.locked).toBe(false);
    expect(rig.jobs()).toEqual(frames);
    expect(car.doors.openWindows).toEqual([]);
  });

  test('a car that is already locked is not toggled open', () => {
    const rig = locking('e39-mid');
    rig.car.doors.pressLockButton();
    driveOff(rig);
    expect([rig.car.doors.locked, rig.jobs()]).toEqual([true, []]);
  });

  test('a car that is already open is not toggled shut at key-off', () => {
    const { car, clock, jobs } = locking('e39-mid');
    car.ignition('off');
    clock.advance(2_000);
    expect([car.doors.locked, jobs()]).toEqual([false, []]);
  });

  test('a driver who unlocks is not overruled, until a passenger has got out', () => {
    const rig = locking('e39-mid');
    driveOff(rig);
    rig.car.doors.pressLockButton();
    driveOff(rig, 50);
    expect(rig.car.doors.locked).toBe(false);

    rig.car.doors.open('passenger');
    driveOff(rig);
    expect(rig.car.doors.locked).toBe(false);
    rig.car.doors.close('passenger');
    driveOff(rig);
    expect(rig.car.doors.locked).toBe(true);
  });

  test('a toggle that collided is not sent again', () => {
    const rig = locking('e39-mid');
    const written = [];
    rig.bridge.bus.register('ibus.send', ({ frame }) => {
      if (frame[3] === 0x0c) rig.car.bus.adapter.collideNext(1);
    });
    rig.bridge.bus.register('ibus.traffic', ({ kind, frame }) => {
      if (frame[3] === 0x0c) written.push(kind);
    });
    driveOff(rig);
    rig.clock.advance(10_000);
    expect(written).toEqual(['sent', 'collided']);
  });

  test.each([
    ['e39-mid', ['accessory', 'off']],
    ['e46-cd53', ['accessory', 'off']],
    ['e39-mid', ['off']],
  ])('with unlock_at_key_1, the %s unlocks once as the key goes to %j', (model, positions) => {
    const rig = runningCar(model, { lock_at_kmh: 20, unlock_at_key_1: true });
    const { car, clock } = rig;
    driveOff(rig);
    const jobsToLock = rig.jobs().length;
    expect(car.doors.locked).toBe(true);

    for (const position of positions) {
      car.ignition(position);
      clock.advance(1_000);
      expect(car.doors.locked).toBe(false);
    }
    expect(rig.jobs()).toHaveLength(2 * jobsToLock);
  });

  test('a driver who has locked the doors and turns the key up past position 1 stays locked in', () => {
    const { car, clock } = runningCar('e39-mid', { unlock_at_key_1: true });
    car.ignition('off');
    clock.advance(1_000);
    car.doors.pressLockButton();
    for (const position of ['accessory', 'on', 'cranking', 'on']) {
      car.ignition(position);
      clock.advance(1_000);
    }
    expect(car.doors.locked).toBe(true);
  });

  test('a restart at speed leaves the doors locked', () => {
    const rig = locking('e39-mid');
    driveOff(rig);
    rig.bridge.crash('locks');
    driveOff(rig);
    expect(rig.car.doors.locked).toBe(true);
    expect(rig.jobs()).toHaveLength(1);
  });
});
