import { describe, expect, test } from '@jest/globals';

import { modulesMachine } from '../../../../../machines/car/vehicle/comfort/modules.js';
import { fromHex } from '../../../../../protocols/kernel/hex.js';
import { EVERY_COMFORT, runningCar } from '../../../../support/story.js';

const LCM_LEFT = '3F 0F D0 0C 00 00 80 00 00 00 00 00 00 FF 00 00 93';
const ZKE5_TOGGLE = '3F 05 00 0C 03 01 34';

function useEveryComfort({ car, clock }) {
  for (const act of [
    () => car.lights.touchStalk('left'),
    () => car.drive(50),
    () => car.lights.setHeadlamps(true),
    () => car.ignition('off'),
    () => car.doors.open(),
    () => car.remote('unlock'),
  ]) {
    act();
    clock.advance(5_000);
  }
}

describe('identifying the modules', () => {
  test.each([
    ['e46-cd53', 'ZKE5', 'LSZ 2'],
    ['e39-mid', 'GM1', 'LCM III'],
    ['e39-mk4', 'GM5', 'LCM IV'],
    ['e38-mk2', 'GM4', 'LME38'],
  ])('the %s has a %s and a %s, and no job harms it', (model, body, light) => {
    const rig = runningCar(model, EVERY_COMFORT);
    useEveryComfort(rig);
    expect(rig.bridge.latest('vehicle.modules').modules).toEqual({ body, light });
    expect(rig.jobs().length).toBeGreaterThan(4);
    expect([rig.car.doors.openWindows, rig.car.lights.dead]).toEqual([[], false]);
  });

  test('with comfort off, the body and light modules get no diagnostic frame', () => {
    const rig = runningCar('e39-mid');
    useEveryComfort(rig);
    expect(rig.sentSince(0).filter(({ hex }) => /^3F .. (00|D0)/.test(hex))).toEqual([]);
  });

  test('an option that is switched on in the menu works in the same drive', () => {
    const { bridge, car, clock } = runningCar('e39-mid');
    bridge.send({ type: 'settings.change', changes: { indicator_flashes: 4 } });
    clock.advance(5_000);
    car.lights.touchStalk('left');
    clock.advance(6_000);
    expect(car.lights.flashes).toBe(4);
  });

  test('a job that a killed daemon left running is ended', () => {
    const { bridge, car, clock } = runningCar('e39-mid');
    car.bus.send(LCM_LEFT);
    clock.advance(1_000);
    expect(car.lights.lit).toEqual(['left']);
    bridge.send({ type: 'settings.change', changes: { indicator_flashes: 3 } });
    clock.advance(5_000);
    expect(car.lights.lit).toEqual([]);
  });

  test("the transceiver refuses another variant's job, whoever sends it", () => {
    const { bridge, car, clock, jobs } = runningCar('e39-mid', { lock_at_kmh: 20 });
    bridge.send({ type: 'ibus.send', frame: fromHex(ZKE5_TOGGLE) });
    clock.advance(500);
    expect([jobs(), car.doors.openWindows]).toEqual([[], []]);
  });
});

describe('a Mini', () => {
  test('is harmed by the jobs of other cars', () => {
    const { car, clock } = runningCar('mini');
    car.bus.send(ZKE5_TOGGLE);
    car.bus.send(LCM_LEFT);
    clock.advance(500);
    expect([car.doors.openWindows, car.lights.dead]).toEqual([['driver'], true]);
  });

  test('gets no job from the bridge, with every option on', () => {
    const rig = runningCar('mini', EVERY_COMFORT);
    useEveryComfort(rig);
    expect([rig.jobs(), rig.car.doors.openWindows, rig.car.lights.dead]).toEqual([[], [], false]);
  });

  test("is known by its body module alone, if its cluster claims to be an E46's", () => {
    const rig = runningCar('mini');
    rig.car.bus.send('80 07 BF 15 41 00 00 00 6C');
    rig.clock.advance(100);
    expect(rig.bridge.latest('vehicle.coding').cluster).toBe('e46');
    rig.bridge.send({ type: 'settings.change', changes: EVERY_COMFORT });
    rig.clock.advance(5_000);

    expect(rig.bridge.snapshot('modules', modulesMachine).value).toBe('mini');
    useEveryComfort(rig);
    expect(rig.jobs()).toEqual([]);
  });
});

test('no job is sent while a workshop tester is at work, and they come back after it', () => {
  const { car, clock, wait, sentSince } = runningCar('e39-mk4', { ...EVERY_COMFORT, map_zoom: 0 });
  car.bus.say('3F 80 00');
  wait(1_000);
  expect(car.lights.lit).toEqual([]);

  const start = clock.now();
  car.shift('reverse');
  car.drive(30);
  car.lights.touchStalk('left');
  wait(30_000);
  expect(sentSince(start).filter(({ hex }) => hex.startsWith('3F'))).toEqual([]);

  wait(30_000);
  expect([car.doors.locked, car.lights.lit]).toEqual([true, ['parking']]);
});
