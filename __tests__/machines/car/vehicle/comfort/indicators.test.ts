import { describe, expect, test } from '@jest/globals';

import { runningCar, startAfresh } from '../../../../support/story.js';

const oneTouch = (model = 'e39-mid', flashes = 3) =>
  runningCar(model, { indicator_flashes: flashes });

/** Hands the bridge a report of the light module, as `D1 D2 D3`, that the simulated one did not make. */
function reportLamps({ car }, ...data: number[]) {
  car.bus.send({ type: 'unknown', src: 0xd0, dst: 0xbf, command: 0x5b, data: [...data, 0] });
}

describe('one-touch indicators', () => {
  test.each([
    ['e46-cd53', 'left', '3F 12 D0 0C 00 00 FF 50 00 00 00 00 00 C8 00 00 00 00 00 96'],
    ['e39-mid', 'left', '3F 0F D0 0C 00 00 80 00 00 00 00 00 00 C8 00 00 A4'],
    ['e39-mk4', 'right', '3F 0F D0 0C 00 00 40 00 00 00 00 00 00 C8 00 00 64'],
    ['e38-mk2', 'right', '3F 0F D0 0C 02 00 00 00 00 00 00 C8 00 00 00 00 26'],
  ])('a touch gives three flashes in the %s', (model, side, job) => {
    const { car, clock, jobs } = oneTouch(model);
    car.lights.touchStalk(side);
    clock.advance(20_000);

    expect(car.lights.flashes).toBe(3);
    expect(jobs()).toEqual([job]);
    expect(car.lights.lit).toEqual([]);
  });

  test.each([2, 8])('the driver can choose %i flashes', (flashes) => {
    const { car, clock } = oneTouch('e39-mid', flashes);
    car.lights.touchStalk('left');
    clock.advance(20_000);
    expect(car.lights.flashes).toBe(flashes);
  });

  test('they are off by default', () => {
    const { car, clock, jobs } = runningCar('e39-mid');
    car.lights.touchStalk('left');
    clock.advance(5_000);
    expect([car.lights.flashes, jobs()]).toEqual([1, []]);
  });

  test('an ordinary turn is not extended', () => {
    const { car, clock, jobs } = oneTouch();
    car.lights.setStalk('left');
    clock.advance(1_000);
    car.lights.setStalk(null);
    clock.advance(5_000);
    expect([car.lights.flashes, jobs()]).toEqual([2, []]);
  });

  test('a touch the other way cancels them, and starts nothing itself', () => {
    const { car, clock, jobs } = oneTouch('e39-mid', 8);
    car.lights.touchStalk('left');
    clock.advance(1_500);
    car.lights.touchStalk('right');
    clock.advance(1_500);
    const { flashes } = car.lights;
    clock.advance(20_000);

    expect(flashes).toBeLessThanOrEqual(5);
    expect([car.lights.flashes, car.lights.lit]).toEqual([flashes, []]);
    expect(jobs()).toHaveLength(1);
  });

  test('a quick change of side does not flash for ever', () => {
    const { car, clock, jobs } = oneTouch();
    car.lights.touchStalk('left');
    clock.advance(100);
    car.lights.touchStalk('right');
    clock.advance(20_000);
    expect([car.lights.flashes, car.lights.lit, jobs()]).toEqual([2, [], []]);
  });

  test('a failed bulb does not make the indicator flash for ever', () => {
    const { car, clock, jobs } = oneTouch();
    car.lights.failBulb('left');
    car.lights.touchStalk('left');
    clock.advance(20_000);
    expect([car.lights.flashes, car.lights.lit, jobs()]).toEqual([1, [], []]);
  });

  test('a bulb that fails part-way ends the job', () => {
    const { car, clock } = oneTouch('e39-mid', 8);
    car.lights.touchStalk('left');
    clock.advance(1_000);
    car.lights.failBulb('left');
    clock.advance(1_500);
    expect(car.lights.lit).toEqual([]);
  });

  test('nothing flashes unasked at speed, long after a flash whose end was missed', () => {
    const rig = oneTouch();
    rig.car.drive(130);
    reportLamps(rig, 0x20, 0x00, 0x04);
    rig.clock.advance(3_000);
    for (const on of [true, false, true]) {
      rig.car.lights.setHeadlamps(on);
      rig.clock.advance(3_000);
    }
    expect([rig.car.lights.flashes, rig.jobs()]).toEqual([0, []]);
  });

  test('the hazard lights are left alone', () => {
    const rig = oneTouch();
    reportLamps(rig, 0x60, 0x00, 0x04);
    rig.clock.advance(400);
    reportLamps(rig, 0x00, 0x00, 0x00);
    rig.clock.advance(3_000);
    expect(rig.jobs()).toEqual([]);
  });

  test('the dimmer keeps its level during the job, and works again after it', () => {
    const { car, clock } = oneTouch();
    car.lights.turnDimmer(90);
    car.lights.touchStalk('left');
    clock.advance(1_000);
    car.lights.turnDimmer(30);
    expect(car.lights.dimmer).toBe(90);

    clock.advance(3_000);
    expect(car.lights.dimmer).toBe(30);
  });

  test('the job ends at its time limit when the flashes are never reported', () => {
    const { car, clock, world, sentSince } = oneTouch();
    car.lights.touchStalk('left');
    clock.advance(1_000);
    const start = clock.now();
    // The restarted module has forgotten the job, and so reports no more flashes.
    startAfresh(world, clock, 'simLights');
    clock.advance(3_000);
    expect(sentSince(start).map(({ hex }) => hex)).toContain('3F 03 D0 9F 73');
  });

  test.each([
    ['the ignition goes off', ({ car }) => car.ignition('off')],
    ['the daemon stops', ({ bridge }) => bridge.send({ type: 'system.stopping' })],
    [
      'the indicators actor starts afresh',
      ({ bridge, clock }) => startAfresh(bridge, clock, 'indicators'),
    ],
    ['the job actor starts afresh', ({ bridge, clock }) => startAfresh(bridge, clock, 'lightJob')],
  ])('the job ends at once when %s', (_, interrupt) => {
    const rig = oneTouch('e39-mid', 8);
    rig.car.lights.touchStalk('left');
    rig.clock.advance(1_000);
    expect(rig.car.lights.lit).toEqual(['left']);

    interrupt(rig);
    rig.clock.advance(1_000);
    expect(rig.car.lights.lit).toEqual([]);
    rig.clock.advance(10_000);
    expect(rig.jobs()).toHaveLength(1);
  });

  test('the end of a job is sent again when it is lost', () => {
    const { car, clock } = oneTouch();
    car.lights.touchStalk('left');
    clock.advance(1_000);
    car.bus.adapter.collideNext(4);
    clock.advance(5_000);
    expect(car.lights.lit).toEqual([]);
  });
});
