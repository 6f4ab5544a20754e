import { describe, expect, test } from '@jest/globals';

import { QUIET_STEPS } from '../../../../machines/car/vehicle/quiet-reverse.js';
import { simulatedBridge } from '../../../../sim/simulated-bridge.js';
import { runningCar } from '../../../support/story.js';

function reversing(forMs = 2_000) {
  const rig = runningCar('e39-mid', { quiet_reverse: true });
  const usual = rig.car.radio.volume;
  rig.car.shift('reverse');
  rig.clock.advance(forMs);
  return { ...rig, offset: () => rig.car.radio.volume - usual };
}

describe('the volume in reverse', () => {
  test('goes down, and comes back to what it was', () => {
    const { car, clock, offset } = reversing();
    expect(offset()).toBe(-QUIET_STEPS);
    car.shift('drive');
    clock.advance(2_000);
    expect(offset()).toBe(0);
  });

  test('is left alone by default', () => {
    const { car, clock } = runningCar('e39-mid');
    const usual = car.radio.volume;
    car.shift('reverse');
    clock.advance(2_000);
    expect(car.radio.volume).toBe(usual);
  });

  test('does not dip as the lever passes from park to drive', () => {
    const { car, clock, sentSince } = reversing(300);
    car.shift('drive');
    clock.advance(2_000);
    expect(sentSince(0).filter(({ message }) => message.type === 'volume')).toEqual([]);
  });

  test('does not end up louder when the driver has already turned it up', () => {
    const { car, clock, offset } = reversing();
    car.wheel.tap('volumeUp');
    clock.advance(500);
    car.shift('drive');
    clock.advance(2_000);
    expect(offset()).toBe(0);
  });

  test('comes back at the next start, if the key came out in reverse', () => {
    const { car, clock, offset } = reversing();
    car.ignition('off');
    car.shift('park');
    clock.advance(600_000);
    car.ignition('on');
    clock.advance(5_000);
    expect(offset()).toBe(0);
  });

  test('comes back after the Pi has been off too', () => {
    const { bridge, car, clock } = reversing();
    car.ignition('off');
    clock.advance(1_000);
    bridge.send({ type: 'system.stopping' });

    const nextDay = simulatedBridge({
      strict: true,
      car: 'e39-mid',
      saved: bridge.latest('store.changed').state,
    });
    const lowered = nextDay.car.radio.volume;
    nextDay.car.ignition('on');
    nextDay.clock.advance(5_000);
    expect(nextDay.car.radio.volume).toBe(lowered + QUIET_STEPS);
    expect(nextDay.bridge.latest('store.changed').state.quiet_reverse).toEqual({ steps: 0 });
  });

  test('comes back when the daemon stops', () => {
    const { bridge, clock, offset } = reversing();
    bridge.send({ type: 'system.stopping' });
    clock.advance(500);
    expect(offset()).toBe(0);
  });

  test.each([730, 750, 770, 790, 2_000])('comes back exactly after a crash at %i ms', (ms) => {
    const { bridge, car, clock, offset } = reversing(ms);
    bridge.crash('quietReverse');
    clock.advance(3_000);
    expect(offset()).toBe(-QUIET_STEPS);
    car.shift('drive');
    clock.advance(3_000);
    expect(offset()).toBe(0);
  });
});
