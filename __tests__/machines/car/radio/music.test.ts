import { describe, expect, test } from '@jest/globals';

import { parked, playing } from '../../../support/story.js';

test('the music follows the source, and stops with the key', () => {
  const { car, phone, each } = playing();
  const statuses = [phone.player.status];
  for (const step of [
    () => car.radio.select('tuner'),
    () => car.radio.select('changer'),
    () => car.ignition('off'),
  ]) {
    each(step, undefined);
    statuses.push(phone.player.status);
  }

  expect(statuses).toEqual(['playing', 'paused', 'playing', 'paused']);
});

test('the key pauses a phone that plays unheard behind the tuner', () => {
  const { car, phone, each } = parked();
  each(car.ignition, 'on');
  each(phone.player.play, undefined);
  expect(phone.player.status).toBe('playing');

  each(car.ignition, 'off');
  expect(phone.player.status).toBe('paused');
});

test('without autoplay, a phone that connects stays paused until it is asked', () => {
  const { car, phone, each } = parked({ config: { settings: { autoplay: false } } });
  phone.leave();
  car.radio.select('changer');
  each(car.ignition, 'on');
  phone.return();
  each(phone.connect, undefined);
  expect([phone.isConnected, phone.player.status]).toEqual([true, 'paused']);

  each(car.radio.press, 3);
  expect(phone.player.status).toBe('playing');
});

test('holding the wheel winds through the track, and skips none', () => {
  const { car, phone, clock } = playing();
  car.wheel.hold('next', 3_000);
  clock.advance(4_000);

  expect(phone.player).toMatchObject({ trackNumber: 1, status: 'playing' });
  expect(phone.player.positionMs).toBeGreaterThan(10_000);
});

test('RND shuffles, and SCAN plays ten seconds of each track', () => {
  const { car, phone, clock, each } = playing();
  each(car.radio.press, 'random');
  expect(phone.player.shuffle).toBe('all');
  each(car.radio.press, 'random', 'scan');
  clock.advance(20_000);
  each(car.radio.press, 'scan');
  clock.advance(20_000);

  expect(phone.player).toMatchObject({ shuffle: 'off', trackNumber: 3 });
});

test('RND stays on over a skip, so that its next press turns it off', () => {
  const { car, phone, each } = playing();
  each(car.radio.press, 'random', 'next', 'random');

  expect(phone.player.shuffle).toBe('off');
});

describe('giving way', () => {
  const claim =
    ({ bridge }) =>
    (active) =>
      bridge.send({ type: 'sound.claim', by: 'video', active });
  const call =
    ({ phone }) =>
    (rings) =>
      rings ? phone.calls.ring() : phone.calls.hangUp();

  test.each([
    ['a call', call],
    ['a video', claim],
  ])('music pauses for %s, and resumes only if it was playing', (_, interrupt) => {
    const drive = playing();
    const { phone, each } = drive;
    each(interrupt(drive), true);
    expect(phone.player.status).toBe('paused');
    each(interrupt(drive), false);
    expect(phone.player.status).toBe('playing');

    each(phone.player.pause, undefined);
    each(interrupt(drive), true, false);
    expect(phone.player.status).toBe('paused');
  });

  test('a call comes before a video, which gets the sound back after it', () => {
    const drive = playing();
    const { bridge, phone, each } = drive;
    each(claim(drive), true);
    each(call(drive), true);
    expect(bridge.latest('car.sound').owner).toBe('call');

    each(call(drive), false);
    expect([bridge.latest('car.sound').owner, phone.player.status]).toEqual(['video', 'paused']);
  });

  test('during a video the phone neither plays nor skips', () => {
    const drive = playing();
    const { car, phone, each } = drive;
    each(claim(drive), true);
    each(phone.player.play, undefined);
    each(car.wheel.tap, 'next');

    expect(phone.player).toMatchObject({ status: 'paused', trackNumber: 1 });
  });

  test('music stays off after a call during which the tuner was chosen', () => {
    const drive = playing();
    const { car, phone, each } = drive;
    each(call(drive), true);
    each(car.radio.select, 'tuner');
    each(call(drive), false);

    expect(phone.player.status).toBe('paused');
  });

  test.each(['sound', 'music'])('a crash of %s starts no music in a call', (actor) => {
    const drive = playing();
    const { bridge, phone, each } = drive;
    each(call(drive), true);
    each((id) => bridge.crash(id), actor);

    expect(phone.player.status).toBe('paused');
  });
});
