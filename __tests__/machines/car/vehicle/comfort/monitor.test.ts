import { describe, expect, test } from '@jest/globals';

import { parked, runningCar } from '../../../../support/story.js';

function driving(model, settings) {
  const rig = runningCar(model, settings);
  const after = (action, milliseconds = 1_000) => {
    action();
    rig.clock.advance(milliseconds);
  };
  const sent = (type) =>
    rig
      .sentSince(0)
      .filter(({ message }) => message.type === type)
      .map(({ hex }) => hex);
  const drive = (kmh, milliseconds?) => after(() => rig.car.drive(kmh), milliseconds);
  return Object.assign(rig, { after, sent, drive });
}

describe('monitor_off', () => {
  const settingOff = (model = 'e39-mk4') => {
    const rig = driving(model, { monitor_off: true });
    rig.drive(30);
    return rig;
  };

  test('darkens the monitor on setting off, until a key is pressed, once a drive', () => {
    const { car, after, drive, sent } = driving('e39-mk4', { monitor_off: true });
    drive(4);
    expect(car.isMonitorLit()).toBe(true);
    drive(30);
    expect(car.isMonitorLit()).toBe(false);

    after(() => car.monitor.press('menu'));
    drive(0);
    drive(50, 60_000);
    expect(car.isMonitorLit()).toBe(true);
    expect(sent('monitorControl')).toEqual(['3B 04 F0 4F 00 80', '3B 04 F0 4F 10 90']);

    after(() => car.ignition('off'));
    after(() => car.ignition('on'), 5_000);
    drive(30);
    expect(car.isMonitorLit()).toBe(false);
  });

  test.each([
    ['reverse is engaged', ({ car }) => car.shift('reverse')],
    ['the daemon stops', ({ bridge }) => bridge.send({ type: 'system.stopping' })],
    [
      'the setting is turned off',
      ({ bridge }) => bridge.send({ type: 'settings.change', changes: { monitor_off: false } }),
    ],
  ])('the picture is back when %s', (_, action) => {
    const rig = settingOff();
    expect(rig.car.isMonitorLit()).toBe(false);
    rig.after(() => action(rig));
    expect(rig.car.isMonitorLit()).toBe(true);
  });

  test('waits until the driver has let go of the knob', () => {
    const { car, after, drive } = driving('e39-mk4', { monitor_off: true });
    after(() => car.monitor.press('knob'));
    drive(30, 8_000);
    expect(car.isMonitorLit()).toBe(true);
    drive(30, 2_000);
    expect(car.isMonitorLit()).toBe(false);
  });

  test("keeps a video module's source, as its own graphics stage does", () => {
    const { car, after, drive, sent } = driving('e38-mk2', { monitor_off: true });
    after(() => car.bus.say('3B F0 4F 12'));
    drive(30);
    after(() => car.monitor.press('menu'));
    expect(sent('monitorControl')).toEqual(['3B 04 F0 4F 02 82', '3B 04 F0 4F 12 92']);
  });

  test('leaves the television on', () => {
    const { car, after, drive, sent } = driving('e38-mk2', { monitor_off: true });
    after(() => car.bus.say('ED F0 4F 11 12'));
    drive(30);
    expect(sent('monitorControl')).toEqual([]);
  });

  test('sends nothing to a car without a monitor', () => {
    expect(settingOff('e39-mid').sent('monitorControl')).toEqual([]);
  });
});

describe('map_zoom', () => {
  test('follows the speed, from the closest scale that was chosen', () => {
    const { car, drive, sent } = driving('e39-mk4', { map_zoom: 200 });
    const scales = [0, 60, 62, 100, 140, 200, 30].map((kmh) => {
      drive(kmh, 11_000);
      return car.mapMetres();
    });

    expect(scales).toEqual([200, 200, 500, 1_000, 2_000, 5_000, 200]);
    expect(sent('mapScale').slice(0, 3)).toEqual([
      'B0 05 7F AA 10 02 72',
      'B0 05 7F AA 10 04 74',
      'B0 05 7F AA 10 10 60',
    ]);
  });

  test('does not hunt at a speed between two scales', () => {
    const { car, drive, sent } = driving('e39-mk4', { map_zoom: 100 });
    for (const kmh of [92, 88, 92, 90, 88]) drive(kmh, 11_000);
    expect(sent('mapScale')).toHaveLength(1);

    drive(86, 11_000);
    expect(car.mapMetres()).toBe(500);
  });

  test('zooms at most once in ten seconds, and ends on the right scale', () => {
    const { car, clock, drive, sent } = driving('e39-mk4', { map_zoom: 100 });
    for (let second = 0; second < 60; second++) drive(second % 3 ? 130 : 20);
    expect(sent('mapScale').length).toBeLessThanOrEqual(6);

    clock.advance(10_000);
    expect(car.mapMetres()).toBe(2_000);
  });

  test.each(['e39-mid', 'e46-cd53'])('sends nothing to the %s, which has no map', (model) => {
    const { drive, sent } = driving(model, { map_zoom: 100 });
    drive(100, 20_000);
    expect(sent('mapScale')).toEqual([]);
  });
});

test('by default the monitor and the map are left alone', () => {
  const { drive, sent } = driving('e39-mk4', {});
  drive(100, 20_000);
  expect([...sent('monitorControl'), ...sent('mapScale')]).toEqual([]);
});

test('a monitor with only a video module behind it gets no map scale', () => {
  const { bridge, car, wait, sentSince } = parked({
    car: 'bare',
    config: { settings: { map_zoom: 100 } },
  });
  car.bus.say('80 BF 11 03', 'ED FF 02 01', '3B FF 02 11', '80 BF 18 32 1E');
  wait(20_000);
  expect(bridge.latest('car.displays')).toMatchObject({ kind: 'monitor', videoModuleOnly: true });
  expect(sentSince(0).filter(({ message }) => message.type === 'mapScale')).toEqual([]);
});
