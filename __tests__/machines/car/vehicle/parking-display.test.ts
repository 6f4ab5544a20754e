import { describe, expect, test } from '@jest/globals';

import { hexOf, parked, runningCar } from '../../../support/story.js';

function reversing(model, where, source = 'changer') {
  const story = runningCar(model, { parking_distances: where });
  story.car.radio.select(source);
  story.wait(3_000);
  story.car.obstacle(45);
  story.car.shift('reverse');
  story.wait(1_000);
  return story;
}

/** A car with this cluster and these units, whose sensors give one reply to every poll. */
function onBareWire(coding, distances, ...others) {
  const story = parked({ car: 'bare', config: { settings: { parking_distances: 'cluster' } } });
  story.car.bus.reply('3F 60 1B', `60 3F A0 00 ${distances} C7 02`);
  for (const frame of ['80 BF 11 03', `80 BF 15 ${coding} 00 00`, ...others, '80 BF 13 00 11 00']) {
    story.car.bus.say(frame);
    story.wait(200);
  }
  return story;
}

describe('parking distances', () => {
  test('follow the car on a high cluster, and give the line back when it drives on', () => {
    const { car, wait } = reversing('e39-mk4', 'cluster');
    expect(car.cluster.display).toBe('R  --  45  45  -- cm');
    car.obstacle(30, true);
    wait(1_000);
    expect(car.cluster.display).toBe('F  --  --  --  30 cm');

    car.shift('drive');
    wait(1_000);
    expect(car.cluster.display).toBe('');
  });

  test.each(['changer', 'fm'])(
    "are on an E46's radio, whose cluster has no line, with %s",
    (source) => {
      const { car, wait } = reversing('e46-cd53', 'cluster', source);
      car.obstacle(120, true);
      wait(10_000);
      expect(car.radio.display.trim()).toBe('F120 R45cm');

      car.shift('drive');
      wait(2_000);
      expect(car.radio.display).not.toContain('R45');
    },
  );

  test.each(['changer', 'fm'])('are on the monitor and the cluster, with %s', (source) => {
    const { car } = reversing('e39-mk4', 'both', source);
    expect(JSON.stringify(car.monitor)).toContain('R -- 45 45 -- cm');
    expect(car.cluster.display).toContain('45');
  });

  test('are on a MID', () => {
    const { car, wait } = runningCar('e39-mid', { parking_distances: 'display' });
    car.bus.reply('3F 60 1B', '60 3F A0 00 FF FF 2D 3C FF FF FF FF C7 02');
    car.radio.select('changer');
    wait(3_000);
    car.shift('reverse');
    wait(1_000);
    expect([car.radio.display.trim(), car.cluster.display]).toEqual(['R45cm', '']);
  });

  test.each([
    ['45 cm', '20 00', 'FF 2D FF FF FF FF FF FF', '7F 05 80 44 23 45 D8'],
    ['127 cm as twelve tens', '20 00', 'FF FF FF FF 7F FF FF FF', '7F 05 80 44 2B 12 87'],
    ['127 cm as 50 inches', '22 40', 'FF FF FF FF 7F FF FF FF', '7F 05 80 44 23 50 CD'],
    ['a touch', '20 00', '00 FF FF FF FF FF FF FF', '7F 05 80 44 23 00 9D'],
  ])('a low cluster shows %s', (_, coding, distances, frame) => {
    expect(hexOf(onBareWire(coding, distances).sentSince(0))).toContain(frame);
  });

  test('are shown left to right, in inches where the car counts miles', () => {
    const { sentSince } = onBareWire('02 40', '19 FE 33 4C FF FF FF FF', 'C0 FF 02 01');
    expect(sentSince(0).map(({ message }) => message.text)).toContain('R   9  20  29 100 in');
  });

  test('take under a tenth of the bus, polls included, while they change at every poll', () => {
    const { car, clock, sentSince, wait } = reversing('e39-mk4', 'both', 'fm');
    const start = clock.now();
    for (let cm = 200; cm > 160; cm--) {
      car.obstacle(cm);
      wait(750);
    }
    const bytes = hexOf(sentSince(start)).join(' ').split(' ').length;
    expect(bytes / 30).toBeLessThan(872 / 10);
  });

  test('are not shown by default', () => {
    const { bridge, car, events } = reversing('e39-mk4', 'off');
    expect(bridge.latest('vehicle.parking').nearestCm).toBe(45);
    expect([
      car.cluster.display,
      events('display.message').filter(({ by }) => by === 'parking'),
    ]).toEqual(['', []]);
  });
});
