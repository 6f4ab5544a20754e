import { expect, test } from '@jest/globals';

import { simulatedBridge } from '../../../sim/simulated-bridge.js';

function parked() {
  const { bridge, clock, car } = simulatedBridge({
    strict: true,
    config: { power: { sleep_command: ['poweroff'], delay_s: 10 } },
  });
  const story = [];
  bridge.bus
    .stream('power.setEnableLine', 'command.run')
    .subscribe((event) => story.push(event.name ?? event.high));
  car.ignition('on');
  clock.advance(5_000);
  car.ignition('off');
  return { clock, car, story };
}

test('once the bus has slept, the command runs once and the enable line drops, until the car wakes', () => {
  const { clock, car, story } = parked();
  clock.advance(69_000);
  expect(story).toEqual([]);

  clock.advance(3_600_000);
  expect(story).toEqual(['power.sleep_command', false]);

  car.ignition('accessory');
  clock.advance(100);
  expect(story.slice(2)).toEqual([true]);
});

test('a driver who comes back during the delay is not switched off', () => {
  const { clock, car, story } = parked();
  clock.advance(65_000);
  car.ignition('on');
  clock.advance(30_000);

  expect(story).toEqual([true]);
});

test('with its adapter gone, the bridge waits a quarter of an hour, and then sleeps once', () => {
  const { clock, car, story } = parked();
  car.bus.adapter.unplug();
  clock.advance(899_000);
  expect(story).toEqual([]);

  clock.advance(3_600_000);
  expect(story).toEqual(['power.sleep_command', false]);
});

test('a cable that comes and goes in a parked car does not put that off', () => {
  const { clock, car, story } = parked();
  clock.advance(5_000);
  for (let seconds = 0; seconds < 900; seconds += 20) {
    car.bus.adapter.plugIn();
    clock.advance(10_000);
    car.bus.adapter.unplug();
    clock.advance(10_000);
  }
  clock.advance(30_000);

  expect(story).toEqual(['power.sleep_command', false]);
});

test('an adapter that is back in a running car calls it off', () => {
  const { clock, car, story } = parked();
  car.ignition('on');
  car.bus.adapter.unplug();
  clock.advance(800_000);
  car.bus.adapter.plugIn();
  clock.advance(200_000);

  expect(story).toEqual([true]);
});
