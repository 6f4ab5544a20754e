import { describe, expect, test } from '@jest/globals';

import { OFFSET_RANGE } from '../../../../machines/car/telephone/call-volume.js';
import { BROWSING_MS } from '../../../../machines/car/telephone/wheel-directory.js';
import { driving, GARAGE, HOME } from '../../../support/story.js';

const hold = ({ car, wait }, key, forMs = 1_000) => (car.wheel.hold(key, forMs), wait(forMs + 500));

describe('the talk button', () => {
  test('starts the assistant when held, and its release does not end it', () => {
    const drive = driving();
    hold(drive, 'talk');
    expect([drive.calls.hasAssistant, drive.car.radio.display]).toEqual([true, 'Assistant']);
    drive.tap('talk');
    expect(drive.calls.hasAssistant).toBe(false);
  });

  test('dials nobody when tapped by accident', () => {
    const { calls, tap } = driving();
    const before = calls.commands.length;
    tap('talk');
    expect(calls.commands).toHaveLength(before);
  });

  test('turns a call away when held, and starts nothing else', () => {
    const drive = driving();
    drive.ring();
    hold(drive, 'talk', 3_000);
    expect([drive.calls.phase, drive.calls.hasAssistant]).toEqual(['idle', false]);
  });

  test('takes a waiting call, and swaps the two when held', () => {
    const drive = driving();
    drive.talk(HOME);
    drive.ring(GARAGE);
    drive.tap('talk');
    expect(drive.car.radio.display).toBe('Garage');
    hold(drive, 'talk');
    expect(drive.car.radio.display).toBe('Home');
  });

  test("has a twin in the monitor's telephone key", () => {
    const { car, ring, wait, calls } = driving({ car: 'e39-mk4' });
    ring();
    car.monitor.press('telephone');
    wait();
    expect(calls.phase).toBe('active');
  });
});

describe('R/T', () => {
  test('lets next and previous go through the contacts, skipping no track, and talk dials', () => {
    const { car, tap, calls, phone } = driving();
    const shown = ['rt', 'previous', 'next', 'next', 'next', 'next'].map(
      (key) => (tap(key), car.radio.display),
    );
    expect(shown).toEqual(['Backerei', 'Dacha', 'Backerei', 'Breakdown s', 'Dentist', 'Garage']);
    tap('talk');
    expect(calls.list).toMatchObject([{ number: GARAGE }]);
    expect(phone.player.trackNumber).toBe(1);
  });

  test('runs through the initials while a key is held', () => {
    const drive = driving();
    drive.tap('rt');
    hold(drive, 'next', 2_400);
    expect(drive.car.radio.display).toBe('Home');
  });

  test.each([
    ['R/T again', ({ tap }) => tap('rt')],
    ['a while', ({ wait }) => wait(BROWSING_MS)],
  ])('gives the display back after %s, and talk then dials nobody', (_, leave) => {
    const drive = driving();
    drive.tap('rt');
    leave(drive);
    drive.tap('talk');
    expect(drive.car.radio.display).not.toContain('Backerei');
    expect(drive.calls.list).toEqual([]);
  });

  test('says so when there are no contacts', () => {
    const { car, tap } = driving({ config: { telephone: { phonebook: false } } });
    tap('rt');
    expect(car.radio.display).toBe('No contacts');
  });
});

describe('the volume keys', () => {
  test("set the call's own loudness in a car with a monitor, and leave the radio alone", () => {
    const { car, talk, tap, calls } = driving({ car: 'e39-mk4' });
    const { volume } = car.radio;
    talk();
    for (const key of ['volumeUp', 'volumeUp', 'volumeDown']) tap(key);
    expect([calls.gains.speaker, car.radio.volume]).toEqual([13, volume]);
  });

  test.each([
    ['volumeUp', 4],
    ['volumeDown', -4],
  ])('stay with a one-line radio, and %s in a call leaves no offset', (key, steps) => {
    const { car, talk, tap, calls, wait } = driving();
    const { volume } = car.radio;
    talk();
    for (let press = 0; press < 4; press++) tap(key);
    expect(car.radio.volume).toBe(volume + steps);
    calls.hangUp();
    wait(3_000);
    expect(car.radio.volume).toBe(volume);
  });

  test.each([
    ['the link is lost', ({ phone, wait }) => (phone.leave(), wait(30_000))],
    ['its actor crashes', ({ bridge, calls }) => (bridge.crash('callVolume'), calls.hangUp())],
    [
      'the next call comes at once',
      ({ calls, wait, talk }) => (calls.hangUp(), wait(1_100), talk(), calls.hangUp()),
    ],
    [
      'the key comes out',
      ({ car, calls, wait, start }) => (
        car.ignition('off'),
        calls.hangUp(),
        wait(600_000),
        start()
      ),
    ],
  ])('leave no offset when %s', (_, mishap) => {
    const drive = driving();
    const { volume } = drive.car.radio;
    drive.talk();
    for (let press = 0; press < 5; press++) drive.tap('volumeUp');
    mishap(drive);
    drive.wait(5_000);
    expect(drive.car.radio.volume).toBe(volume);
  });

  test('never make the music blare after a key was held down past silence', () => {
    const { car, talk, calls, wait } = driving();
    talk();
    for (let turn = 0; turn < 6; turn++) car.bus.send('F0 04 68 32 F0 5E');
    wait();
    calls.hangUp();
    wait(10_000);
    expect(car.radio.volume).toBe(-OFFSET_RANGE.least);
  });

  test('are not undone outside a call', () => {
    const { car, talk, tap, calls, wait } = driving();
    tap('volumeUp');
    const { volume } = car.radio;
    talk();
    calls.hangUp();
    wait(3_000);
    expect(car.radio.volume).toBe(volume);
  });
});
