import { expect, test } from '@jest/globals';

import { LINGER_MS, MAX_PARKED_ATTEMPTS } from '../../../machines/bluetooth/phones.js';
import { PHONE, SECOND_PHONE } from '../../../sim/bluetooth/identities.js';
import { parked, playing } from '../../support/story.js';

const currentPhone = (bridge) => bridge.latest('bluetooth.phone')?.phone?.name;
const calls = (events) => events('stack.connect').filter(({ profile }) => profile === 'link');

test('the car calls the phone at ignition on, and not before', () => {
  const { bridge, car, phone, clock } = parked();
  clock.advance(60_000);
  expect(phone.isConnected).toBe(false);

  car.ignition('on');
  clock.advance(1_000);

  expect(currentPhone(bridge)).toBe('Simulated phone');
  expect(phone.profiles).toEqual(expect.arrayContaining(['a2dpSink', 'avrcp']));
});

test('a phone that is away is called less and less often, and found when it returns', () => {
  const { car, phone, clock, bridge } = parked();
  const times: number[] = [];
  bridge.bus.stream('stack.connect').subscribe(() => times.push(clock.now()));
  phone.leave();

  car.ignition('on');
  clock.advance(150_000);
  const pauses = times.slice(1).map((time, index) => Math.round(time - times[index]! - 5_120));
  phone.return();
  clock.advance(36_000);

  expect(pauses.slice(0, 7)).toEqual([1_000, 2_000, 4_000, 8_000, 16_000, 30_000, 30_000]);
  expect(phone.isConnected).toBe(true);
});

test('the music comes back after the phone was out of reach', () => {
  const { phone, clock } = playing();

  phone.leave();
  clock.advance(10_000);
  phone.return();
  clock.advance(20_000);

  expect(phone.isHeard()).toBe(true);
});

test('with the key out, the phone is paused, let go, and left alone', () => {
  const { car, phone, clock, events } = playing();

  car.ignition('off');
  clock.advance(1_000);
  expect(phone).toMatchObject({ isConnected: true, player: { status: 'paused' } });
  clock.advance(LINGER_MS + 60_000);

  expect(phone.isConnected).toBe(false);
  expect(calls(events)).toHaveLength(1);
});

test('a stalled engine does not cost the connection', () => {
  const { car, clock, events } = playing();

  car.ignition('off');
  clock.advance(LINGER_MS / 2);
  car.ignition('on');
  clock.advance(LINGER_MS);

  expect(events('connection.closed').filter(({ profile }) => profile === 'link')).toEqual([]);
});

test('a phone that its owner disconnects stays so until the changer is chosen again', () => {
  const { car, phone, clock } = playing();

  phone.disconnect();
  clock.advance(35_000);
  expect(phone.isConnected).toBe(false);
  car.radio.select('tuner');
  clock.advance(1_000);
  car.radio.select('changer');
  clock.advance(1_000);

  expect(phone.isConnected).toBe(true);
});

test('a parked car gives up on a phone that it was told to call', () => {
  const { phone, send, events } = parked();
  phone.leave();

  send({ type: 'bluetooth.connect', address: phone.address }, 3_600_000);

  expect(calls(events)).toHaveLength(MAX_PARKED_ATTEMPTS);
});

test('a phone that has forgotten the car is named, with the remedy', () => {
  const { phone, send } = parked();
  phone.leave();
  send({ type: 'bluetooth.connect', address: phone.address });

  const refusal = {
    type: 'stack.down',
    id: `link:${phone.address}`,
    reason: 'authentication-failed',
  };

  expect(send(refusal)).toContainEqual(
    expect.objectContaining({ level: 'warn', message: expect.stringContaining('pair it again') }),
  );
});

test('the phone that was used last is called first', () => {
  const saved = { bluetooth: { recentPhones: [SECOND_PHONE.address, PHONE.address] } };
  const { bridge, car, phone, clock } = parked({ saved });
  phone.nearby.addPhone({ paired: true });

  car.ignition('on');
  clock.advance(1_000);

  expect(currentPhone(bridge)).toBe('Second phone');
  expect(phone.isConnected).toBe(false);
});

test('another paired phone is called when the usual one is away, and remembered', () => {
  const { bridge, car, phone, clock } = parked();
  phone.nearby.addPhone({ paired: true });
  phone.leave();

  car.ignition('on');
  clock.advance(10_000);

  expect(currentPhone(bridge)).toBe('Second phone');
  expect(bridge.latest('store.changed')?.state.bluetooth?.recentPhones[0]).toBe(
    SECOND_PHONE.address,
  );
});

test('choosing another phone lets the first one go', () => {
  const { bridge, phone, send } = playing();
  const other = phone.nearby.addPhone({ paired: true });

  send({ type: 'bluetooth.connect', address: other.address }, 2_000);

  expect(currentPhone(bridge)).toBe('Second phone');
  expect(phone.isConnected).toBe(false);
});

test("a passenger's phone takes over only when it starts to play", () => {
  const { bridge, phone, clock } = playing();
  const other = phone.nearby.addPhone({ paired: true });

  other.connect();
  clock.advance(5_000);
  expect(currentPhone(bridge)).toBe('Simulated phone');
  other.player.play();
  clock.advance(1_000);

  expect(other.isHeard()).toBe(true);
  expect(phone.player.status).toBe('paused');
});

test("a passenger's music does not take the car from the driver's call", () => {
  const { bridge, phone, clock } = playing();
  const other = phone.nearby.addPhone({ paired: true });
  other.connect();
  phone.calls.ring('+49301234567');
  clock.advance(1_000);

  other.player.play();
  clock.advance(1_000);

  expect(currentPhone(bridge)).toBe('Simulated phone');
});

test('a phone that the driver disconnects is not called back', () => {
  const { phone, send } = playing();

  send({ type: 'bluetooth.disconnect', address: phone.address }, 35_000);

  expect(phone.isConnected).toBe(false);
});

test('a stream that has dropped is opened again', () => {
  const { phone, send } = playing();

  send({ type: 'connection.close', id: `a2dpSink:${phone.address}` }, 2_000);

  expect(phone.profiles).toContain('a2dpSink');
});

test('the music returns after the stack has restarted, and the radio never misses an answer', () => {
  const { car, phone, clock, events } = playing();

  phone.stack.setRunning(false);
  clock.advance(20_000);
  phone.stack.setRunning(true);
  clock.advance(5_000);

  expect(phone.isHeard()).toBe(true);
  expect(car.radio).toMatchObject({ hasChanger: true, drops: 0 });
  expect(events('system.notice').filter(({ message }) => /not running/.test(message))).toHaveLength(
    1,
  );
});

test.each([
  ...['adapter', 'discovery', 'pairingWindow', 'pairing', 'phones', 'nowPlaying', 'speaker'],
  ...['connection:link', 'connection:a2dpSink', 'connection:avrcp', 'a2dpSink', 'avrcp'].map(
    (family) => `${family}:${PHONE.address}`,
  ),
])('a crash of %s does not interrupt the music, or deafen the wheel', (id) => {
  const { bridge, car, phone, clock, events } = playing();
  const statuses = events('music.status').length;

  bridge.crash(id);
  clock.advance(1_000);
  car.wheel.tap('next');
  clock.advance(1_000);

  expect(bridge.actor(id)?.crashes).toBe(1);
  expect(phone.isHeard()).toBe(true);
  expect(phone.player.trackNumber).toBe(2);
  expect(events('music.status').slice(statuses)).not.toContainEqual(
    expect.objectContaining({ status: 'stopped' }),
  );
  expect(events('pairing.window')).not.toContainEqual(expect.objectContaining({ open: true }));
});

test.each([
  ...['adapter', 'pairingWindow', 'phones', 'nowPlaying', 'speaker'],
  ...['connection:link', 'connection:a2dpSink', 'connection:avrcp', 'a2dpSink', 'avrcp'].map(
    (family) => `${family}:${PHONE.address}`,
  ),
])('after a fresh start of %s the music plays, and the end of the link is noticed', (id) => {
  const { bridge, phone, clock, events } = playing();

  bridge.crash(id);
  clock.advance(10);
  bridge.crash(id);
  clock.advance(1_000);

  expect([currentPhone(bridge), phone.isHeard()]).toEqual(['Simulated phone', true]);
  expect(events('pairing.window')).not.toContainEqual(expect.objectContaining({ open: true }));
  phone.disconnect();
  clock.advance(1_000);
  expect(currentPhone(bridge)).toBeUndefined();
});

test('the phone stays connected while the radio plays the changer with the key out', () => {
  const { car, phone, clock, send } = playing();
  car.ignition('off');
  clock.advance(1_000);

  send({ type: 'car.changer', selected: true, paused: false }, 2 * LINGER_MS);
  expect(phone.isConnected).toBe(true);
  send({ type: 'car.changer', selected: false, paused: false }, LINGER_MS + 1_000);
  expect(phone.isConnected).toBe(false);
});
