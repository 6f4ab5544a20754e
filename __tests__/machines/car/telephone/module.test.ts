import { describe, expect, test } from '@jest/globals';

import { driving, GARAGE, parked, STRANGER } from '../../../support/story.js';

const CARS = ['e46-cd53', 'e39-mid', 'e39-mk4', 'e38-mk2', 'mini'];
const PING = '3B 03 C8 01 F1';
const HANDS_FREE_OFF = { settings: { hands_free: false } };

test('the telephone announces itself at each turn of the key, and answers pings', () => {
  const { car, wait, frames, start } = driving();
  car.bus.send(PING);
  wait();
  expect(frames().at(-1)).toBe('C8 04 3B 02 38 CD');
  car.ignition('off');
  wait();
  start();
  expect(frames().filter((hex) => hex === 'C8 04 FF 02 39 08')).toHaveLength(2);
});

test('the lamps tell of the phone, its network and a ringing call', () => {
  const { car, calls, phone, wait } = driving();
  const lampsAfter = (deed) => (deed(), wait(), Object.values(car.telephone.shown.lamps).join());
  expect(lampsAfter(() => undefined)).toBe('off,off,on');
  expect(lampsAfter(() => calls.setNetwork({ roam: 1 }))).toBe('off,on,on');
  expect(lampsAfter(() => calls.ring())).toBe('off,on,flashing');
  expect(lampsAfter(() => (calls.hangUp(), calls.setNetwork({ service: 0, roam: 0 })))).toBe(
    'on,off,on',
  );
  expect(lampsAfter(() => phone.disconnect())).toBe('on,off,off');
});

test('the status follows a call, and each frame is sent once', () => {
  const { ring, tap, wait, frames } = driving({ car: 'e39-mk4', flavour: 'android' });
  const before = frames().length;
  ring();
  tap('talk');
  wait(60_000);
  tap('talk');
  expect(
    frames()
      .slice(before)
      .filter((hex) => /E7 (2C|23 0)/.test(hex)),
  ).toEqual([
    'C8 04 E7 2C 14 13',
    ...['C8 04 E7 2C 31 36', 'C8 07 E7 23 01 00 C7 C8 05', 'C8 06 E7 23 02 00 C6 CE'],
    ...['C8 04 E7 2C 10 17', 'C8 07 E7 23 01 00 20 20 0A', 'C8 06 E7 23 02 00 20 28'],
  ]);
});

test('a display that starts late is told the lamps again', () => {
  const { car, wait, frames } = driving({ car: 'e39-mk4' });
  const before = frames().length;
  car.bus.send('F0 04 FF 02 31 38');
  wait();
  expect(frames().slice(before)).toEqual(['C8 04 E7 2B 10 10', 'C8 04 E7 2C 10 17']);
});

describe.each(CARS)('in the %s', (model) => {
  test('a call shows its caller, is answered and ended from the wheel, and gives the music back', () => {
    const { car, phone, calls, ring, tap, wait, warnings } = driving({ car: model });
    expect(phone.player.status).toBe('playing');
    ring(GARAGE);
    expect([car.radio.display, phone.player.status]).toEqual(['Garage', 'paused']);
    tap('talk');
    expect([calls.phase, car.radio.display]).toEqual(['active', 'Garage']);
    tap('talk');
    wait(2_000);
    expect([calls.phase, phone.player.status]).toEqual(['idle', 'playing']);
    expect(car.radio.display).toMatch(/^(?!Garage)\S/);
    expect([car.radio.drops, warnings()]).toEqual([0, []]);
  });

  test('with the key out, nothing that the phone does puts a frame on the bus', () => {
    const { car, calls, phone, talk, wait } = driving({ car: model });
    talk();
    car.wheel.tap('volumeUp');
    wait();
    car.ignition('off');
    wait();
    const before = car.bus.frames.length;
    for (const deed of [
      calls.hangUp,
      calls.ring,
      phone.disconnect,
      phone.connect,
      calls.ring,
      calls.pickUp,
    ]) {
      deed();
      wait(60_000);
    }
    expect(car.bus.frames.slice(before)).toEqual([]);
  });
});

test('music that was paused stays paused after a call', () => {
  const { phone, calls, talk, wait } = driving();
  phone.player.pause();
  wait(2_000);
  talk();
  calls.hangUp();
  wait(5_000);
  expect(phone.player.status).toBe('paused');
});

test.each([
  ['en', {}, 'Unknown'],
  ['de', {}, 'Unbekannt'],
  ['en', { number: STRANGER, name: 'Дача' }, 'Dacha'],
])('in %s, the caller %j is shown as %s', (language, caller, text) => {
  const { car, ring } = driving({ config: { settings: { language } } });
  ring(caller);
  expect(car.radio.display).toBe(text);
});

test('a ringing call opens no screen over the TV', () => {
  const { car, ring, wait } = driving({ car: 'e38-mk2' });
  car.monitor.open('tv');
  wait();
  ring();
  expect([car.monitor.caller, car.monitor.page]).toEqual(['', 'tv']);
  expect(car.telephone.shown.flags).not.toContain('callSetup');
  expect(car.telephone.shown.lamps.green).toBe('flashing');
});

test('with hands-free off the MID keeps its titles, and the car hears of no telephone', () => {
  const { car, wait, frames, phone } = driving({ car: 'e39-mid', config: HANDS_FREE_OFF });
  car.bus.send(PING);
  phone.player.load([{ title: 'Short', durationMs: 600_000 }]);
  wait(30_000);
  expect(car.radio.display).toContain('Short');
  expect(frames()).toEqual([]);
});

test('switching hands-free off on the way puts the lamps out, and keeps the titles too', () => {
  const { car, send, phone, wait } = driving({ car: 'e39-mid' });
  send({ type: 'settings.change', changes: HANDS_FREE_OFF.settings });
  phone.player.load([{ title: 'Short', durationMs: 600_000 }]);
  wait(2_000);
  expect(car.telephone.shown).toMatchObject({ lamps: { green: 'off' }, flags: [] });
  expect(car.radio.display).toContain('Short');
});

test('at shutdown the car is told that the call is over, so that the volume keys go back to the radio', () => {
  const { car, talk, send } = driving({ car: 'e39-mk4' });
  talk();
  send({ type: 'system.stopping' });
  expect(car.telephone.shown.flags).toEqual([]);
});

test("the bridge keeps quiet beside the car's own telephone", () => {
  const { car, wait, frames, warnings, start } = parked();
  car.bus.send('C8 04 FF 02 30 01');
  wait();
  start();
  car.bus.send(PING);
  wait();
  expect(frames()).toEqual([]);
  expect(warnings()).toEqual([expect.stringContaining("The car's own telephone")]);
});
