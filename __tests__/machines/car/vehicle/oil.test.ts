import { describe, expect, test } from '@jest/globals';

import { readOilCelsius } from '../../../../protocols/ibus/jobs/oil-temperature.js';
import { fromHex } from '../../../../protocols/kernel/hex.js';
import { runningCar } from '../../../support/story.js';

const OIL = { oil_temperature: true };
const polls = (frames) => frames.filter(({ hex }) => hex === '3F 03 D0 0B E7').length;

describe('the oil temperature', () => {
  // The figures are those of BlueBus's formula, rounded.
  test.each([
    ['LCM III', 'FA 02', 90],
    ['LCM III', '00 03', 91],
    ['LCM', 'C8 00', 0],
    ['LCM II', '96 00', -19],
    ['LCM IV', '27 00', 90],
    ['LCM III', '00 00', null],
    ['LCM III', 'FF FF', null],
    ['LSZ', 'FA 02', null],
  ])('an %s with the heating time %s reads %s', (variant, bytes, celsius) => {
    const data = [...Array(19).fill(0), ...fromHex(bytes), ...Array(11).fill(0)];
    expect(readOilCelsius(variant, data)).toBe(celsius);
  });

  test.each(['e39-mid', 'e39-mk4'])('of the %s is read every 15 s until key-off', (model) => {
    const { bridge, car, clock, sentSince } = runningCar(model, OIL);
    expect(bridge.latest('menu.nowPlaying').view.trip).toContain('Oil 90C');
    car.heatOil(112);
    clock.advance(60_000);
    expect(bridge.latest('vehicle.oil').celsius).toBe(112);

    car.ignition('off');
    clock.advance(60_000);
    expect([bridge.latest('vehicle.oil').celsius, polls(sentSince(0))]).toEqual([null, 5]);
  });

  test('is on the monitor with the title, and goes when the sensor fails', () => {
    const { car, clock } = runningCar('e39-mk4', OIL);
    const shown = () => car.monitor.rows.join('\n');
    car.radio.select('changer');
    clock.advance(5_000);
    expect(shown()).toContain('Oil 90C');

    car.heatOil(null);
    clock.advance(20_000);
    expect(shown()).not.toContain('Oil');
  });

  test('is not taken from a reply that the bridge did not ask for', () => {
    const { bridge, car, clock } = runningCar('e39-mid', OIL);
    car.bus.say(`D0 3F A0 ${'00 '.repeat(19)}C8 00 ${'00 '.repeat(11)}`);
    clock.advance(1_000);
    expect(bridge.latest('vehicle.oil').celsius).toBe(90);
  });

  test('does not disturb a light job', () => {
    const { bridge, car, clock } = runningCar('e39-mid', { ...OIL, parking_lamps: true });
    clock.advance(120_000);
    expect([car.lights.lit, bridge.latest('vehicle.oil').celsius]).toEqual([['parking'], 90]);
  });

  test('of an E46 is the subject of a warning', () => {
    expect(runningCar('e46-cd53', OIL).warnings()).toEqual([
      "No oil temperature: this car's LSZ 2 does not measure it",
    ]);
  });

  test.each([
    ['by default', 'e39-mid', { lock_at_kmh: 20 }],
    ['of an E46', 'e46-cd53', OIL],
    ['of an early E38', 'e38-mk2', OIL],
    ['of a Mini', 'mini', OIL],
  ])('is not asked for %s', (_, model, settings) => {
    const { clock, sentSince } = runningCar(model, settings);
    clock.advance(30_000);
    expect(polls(sentSince(0))).toBe(0);
  });
});
