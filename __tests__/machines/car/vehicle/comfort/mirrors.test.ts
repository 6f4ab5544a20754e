import { describe, expect, test } from '@jest/globals';

import { runningCar, startAfresh } from '../../../../support/story.js';

const BOTH = ['driver', 'passenger'];
const FOLDING = { fold_mirrors: true };

function parkedCar(model = 'e39-mid', settings = FOLDING) {
  const rig = runningCar(model, settings);
  rig.car.ignition('off');
  rig.clock.advance(1_000);
  const press = (button) => {
    rig.car.remote(button);
    rig.clock.advance(2_000);
  };
  return Object.assign(rig, { press });
}

describe('the mirrors', () => {
  const E39 = ['01 31 01 04', '02 31 01 07', '01 30 01 05', '02 30 01 06'];
  const E53 = ['01 39 01 0C', '02 39 01 0F', '01 3A 01 0F', '02 3A 01 0C'];

  test.each([
    ['a GM1', 'e39-mid', E39],
    ['a GM5', 'e39-mk4', E39],
    ["an E53's GM4", 'e38-mk2', E53],
  ])('fold and unfold with the remote, on %s', (_, model, jobs) => {
    const rig = parkedCar(model);
    rig.press('lock');
    rig.press('lock');
    expect(rig.car.doors.foldedMirrors).toEqual(BOTH);

    rig.press('unlock');
    expect(rig.car.doors.foldedMirrors).toEqual([]);
    expect(rig.jobs()).toEqual(jobs.map((job) => `3F 06 00 0C ${job}`));
    expect(rig.car.doors.openWindows).toEqual([]);
  });

  test('fold when the key in the door locks the car, and unfold with the ignition', () => {
    const { car, clock } = parkedCar();
    car.bus.say('00 BF 7A 30 00');
    clock.advance(1_000);
    expect(car.doors.foldedMirrors).toEqual(BOTH);

    car.ignition('accessory');
    clock.advance(1_000);
    expect(car.doors.foldedMirrors).toEqual([]);
  });

  test('stay out for a driver who locks the car from inside, or on the move', () => {
    const rig = parkedCar();
    rig.car.doors.pressLockButton();
    rig.car.ignition('on');
    rig.clock.advance(1_000);
    rig.press('lock');
    expect(rig.jobs()).toEqual([]);
  });

  test('are unfolded next day by a Pi that was off in between', () => {
    const evening = parkedCar();
    evening.press('lock');
    const morning = runningCar('e39-mid', FOLDING, evening.bridge.latest('store.changed').state);

    expect(morning.jobs()).toEqual(['3F 06 00 0C 01 30 01 05', '3F 06 00 0C 02 30 01 06']);
    expect(morning.bridge.latest('store.changed').state.mirrors).toEqual({ folded: false });
  });

  test('that the bridge did not fold are not unfolded', () => {
    const rig = parkedCar();
    rig.press('unlock');
    rig.car.ignition('on');
    rig.clock.advance(5_000);
    expect(rig.jobs()).toEqual([]);
  });

  test('are unfolded by an actor that started afresh', () => {
    const rig = parkedCar();
    rig.press('lock');
    startAfresh(rig.bridge, rig.clock, 'mirrors');
    rig.press('unlock');
    expect(rig.car.doors.foldedMirrors).toEqual([]);
  });

  test('end up out when unlock is pressed right after lock', () => {
    const rig = parkedCar();
    rig.car.remote('lock');
    rig.clock.advance(60);
    rig.press('unlock');
    expect(rig.jobs()[0]).toBe('3F 06 00 0C 01 31 01 04');
    expect(rig.car.doors.foldedMirrors).toEqual([]);
  });

  test.each([
    ['by default', 'e39-mid', { welcome_lights: true }],
    ['on an E46', 'e46-cd53', FOLDING],
    ['on a Mini', 'mini', FOLDING],
  ])('get no job %s', (_, model, settings) => {
    const rig = parkedCar(model, settings);
    rig.press('lock');
    expect(rig.jobs()).toEqual([]);
  });

  test('of an E46 are the subject of a warning', () => {
    expect(runningCar('e46-cd53', FOLDING).warnings()).toEqual([
      'The mirrors stay as they are: no job is known for a ZKE5',
    ]);
  });
});
