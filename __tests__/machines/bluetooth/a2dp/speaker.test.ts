import { expect, test } from '@jest/globals';

import { healthProblems } from '../../../../actors/appliance/pipeline/health.js';
import { driving } from '../../../support/story.js';

const FAULTS = {
  'a busy card': ({ phone, wait }) => [
    phone.speaker.setCard('busy'),
    wait(7_000),
    phone.speaker.setCard('free'),
  ],
  'a replugged card': ({ phone, wait }) => [
    phone.speaker.setCard('unplugged'),
    wait(1_000),
    phone.speaker.setCard('free'),
  ],
  'a killed player': ({ phone }) => phone.speaker.killPlayer(),
  'a player that hangs': ({ phone }) => phone.speaker.hangPlayer(),
};

test.each(Object.keys(FAULTS))(
  'the music is back within 2 s of %s, also the tenth time',
  (fault) => {
    const drive = driving();
    for (let round = 0; round < 10; round++) {
      FAULTS[fault](drive);
      drive.wait(2_000);
      expect(drive.phone.isHeard()).toBe(true);
      drive.wait(2_000);
    }
    expect(healthProblems(drive.bridge)).toEqual([]);
  },
);

test('lasting silence is logged once with its cause, fails the health check, and shows in the car', () => {
  const { phone, car, bridge, wait, warnings } = driving();
  const cause = "Couldn't open PCM: Device or resource busy";

  phone.speaker.setCard('busy');
  wait(2_000);
  expect(healthProblems(bridge)).toEqual([]);
  wait(20_000);

  expect(warnings()).toEqual([`The music was cut off: ${cause}`, `No sound: ${cause}`]);
  expect(healthProblems(bridge)).toEqual([`the music cannot be heard: ${cause}`]);
  expect(car.radio.display).toBe('No sound');

  phone.speaker.setCard('free');
  wait(4_000);
  expect(healthProblems(bridge)).toEqual([]);
  expect(car.radio.display).not.toBe('No sound');
});

test('a fresh start takes back the report of silence', () => {
  const { phone, bridge, wait } = driving();
  phone.speaker.setCard('busy');
  wait(5_000);
  phone.speaker.setCard('free');
  for (const pause of [10, 1_000]) {
    bridge.crash('speaker');
    wait(pause);
  }
  expect([phone.isHeard(), healthProblems(bridge)]).toEqual([true, []]);
});

test('a paused phone is no fault, even if it keeps its stream started', () => {
  const { phone, send, wait, warnings, events } = driving();
  phone.player.pause();
  wait(2_000);
  send(
    { type: 'a2dp.audio', profile: 'a2dpSink', address: phone.address, state: 'started' },
    20_000,
  );
  phone.player.play();
  wait(5_000);
  expect([warnings(), events('speaker.start').length]).toEqual([[], 1]);
});

test('the player leaves the card to a call, though the phone streams on, and returns after it', () => {
  const { phone, calls, ring, wait, warnings } = driving({ flavour: 'android' });
  ring();
  phone.player.play();
  wait(5_000);
  expect([phone.player.status, phone.isHeard()]).toEqual(['playing', false]);
  calls.hangUp();
  wait(2_000);
  expect([phone.isHeard(), warnings()]).toEqual([true, []]);
});
