import { describe, expect, test } from '@jest/globals';

import { runningCar, startAfresh } from '../../../support/story.js';

function factsHeard(bridge, type) {
  const heard = [];
  bridge.bus.register(type, (fact) => heard.push(fact));
  return heard;
}

describe('vehicle state', () => {
  test('what the car does not tell by itself is asked for', () => {
    const { bridge } = runningCar('e39-mid');
    expect(bridge.latest('vehicle.coding')).toMatchObject({ cluster: 'high', miles: false });
    expect(bridge.latest('vehicle.odometer').km).toBe(187_420);
    expect(bridge.latest('vehicle.drivetrain')).toMatchObject({ gear: 'park', handbrake: true });
    expect(bridge.latest('vehicle.doors')).toMatchObject({ doors: [], locking: 'unlocked' });
    expect(bridge.latest('vehicle.trip').values).toEqual({
      range: '412 KM',
      consumption1: '9.4 L/100',
      averageSpeed: '52.5 KM/H',
    });
  });

  test('a steady speed is told once, and is zero when the ignition goes off', () => {
    const { bridge, car, clock } = runningCar('e39-mid');
    const speeds = factsHeard(bridge, 'vehicle.speed');
    car.drive(100);
    clock.advance(10_000);
    car.ignition('off');
    clock.advance(100);
    expect(speeds).toMatchObject([
      { kmh: 100, moving: true },
      { kmh: 0, rpm: 0, moving: false },
    ]);
  });

  test('trip values outlast a crash, and go when the computer shows dashes', () => {
    const { bridge, car, clock } = runningCar('e39-mid');
    bridge.crash('vehicleState');
    clock.advance(100);
    const text = { type: 'computerText', src: 0x80, dst: 0xe7 };
    car.bus.send({ ...text, property: 'range', text: '--- KM ' });
    car.bus.send({ ...text, property: 'outsideTemperature', text: '- 7.5\xa8C' });
    clock.advance(200);
    expect(bridge.latest('vehicle.trip').values).toEqual({
      consumption1: '9.4 L/100',
      averageSpeed: '52.5 KM/H',
      outsideTemperature: '- 7.5°C',
    });
  });
});

describe('parking distances', () => {
  const polls = (frames) => frames.filter(({ hex }) => hex === '3F 03 60 1B 47').length;

  test('are followed in reverse, and no longer asked for after it', () => {
    const { bridge, car, clock, sentSince } = runningCar('e46-cd53');
    expect(polls(sentSince(0))).toBe(0);
    car.shift('reverse');
    clock.advance(10_000);
    car.obstacle(35);
    clock.advance(800);
    expect(bridge.latest('vehicle.parking')).toMatchObject({
      active: true,
      nearestCm: 35,
      rear: { left: null, centreLeft: 35 },
    });

    car.shift('drive');
    clock.advance(3_000);
    expect(bridge.latest('vehicle.parking')).toMatchObject({ active: false, nearestCm: null });
    const later = clock.now();
    clock.advance(10_000);
    expect(polls(sentSince(later))).toBe(0);
  });

  test('come from simulated sensors that answer as recorded ones do', () => {
    const { car, wait } = runningCar('e46-cd53');
    car.bus.say('3F 60 1B');
    wait();
    expect(car.bus.frames.map(({ hex }) => hex)).toContain(
      '60 0E 3F A0 00 FF FF FF FF FF FF FF FF C6 02 35',
    );
  });

  test('a car without sensors is asked three times', () => {
    const { car, clock, sentSince } = runningCar('e39-mid');
    car.shift('reverse');
    clock.advance(20_000);
    expect(polls(sentSince(0))).toBe(3);
  });

  test('that an actor published before it started afresh are withdrawn', () => {
    const { bridge, car, clock } = runningCar('e46-cd53');
    car.shift('reverse');
    clock.advance(1_000);
    car.shift('drive');
    clock.advance(100);
    expect(bridge.latest('vehicle.parking').nearestCm).toBe(120);

    startAfresh(bridge, clock, 'parking');
    expect(bridge.latest('vehicle.parking')).toMatchObject({ active: false, nearestCm: null });
  });

  test('come back after a crash in reverse', () => {
    const { bridge, car, clock } = runningCar('e46-cd53');
    car.shift('reverse');
    clock.advance(1_000);
    bridge.crash('parking');
    car.obstacle(20);
    clock.advance(1_000);
    expect(bridge.latest('vehicle.parking').nearestCm).toBe(20);
  });
});

describe("the car's clock", () => {
  test('is set once a drive, to local time, from a receiver that is 1024 weeks behind', () => {
    const { bridge, car, clock, sentSince } = runningCar('e39-mk4', { gps_clock: true });
    clock.advance(200_000);
    expect(bridge.latest('vehicle.time')).toMatchObject({
      reported: '2006-06-17T13:33Z',
      utc: '2026-01-31T13:33Z',
    });
    expect(car.clockSetting()).toEqual({ year: 2026, month: 1, day: 31, hour: 14, minute: 30 });
    expect(
      sentSince(0)
        .map(({ hex }) => hex)
        .filter((hex) => /^3B .. 80 40/.test(hex)),
    ).toEqual(['3B 06 80 40 01 0E 1E EC', '3B 07 80 40 02 1F 01 1A FA']);
  });

  test('is left alone by default', () => {
    const { car, clock } = runningCar('e39-mk4');
    clock.advance(70_000);
    expect(car.clockSetting()).toEqual({});
  });

  test('is not set by a receiver that has no fix yet', () => {
    const { car, clock } = runningCar('e39-mid', { gps_clock: true });
    car.bus.send({
      type: 'gpsTime',
      src: 0x7f,
      dst: 0x80,
      year: 0,
      month: 0,
      day: 0,
      hour: 0,
      minute: 0,
    });
    clock.advance(1_000);
    expect(car.clockSetting()).toEqual({});
  });
});
