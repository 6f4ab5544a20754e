import { expect, test } from '@jest/globals';

import { HOLD_PLAY_MS, LONGEST_SEEK_MS } from '../../../machines/bluetooth/now-playing.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { parked, playing } from '../../support/story.js';

test('the wheel skips one track while the changer plays', () => {
  const { car, phone, clock } = simulatedBridge({ strict: true, car: 'e46-cd53' });
  car.ignition('on');
  car.radio.select('changer');
  clock.advance(1_000);

  car.wheel.tap('next');
  clock.advance(1_000);

  expect(phone.player.trackNumber).toBe(2);
  expect(car.radio.display).toContain('Second Song');
});

test('the phone is heard while the changer is selected, and paused when the radio leaves it', () => {
  const { car, phone, clock } = playing();
  expect(phone.isHeard()).toBe(true);

  car.radio.select('tuner');
  clock.advance(1_000);

  expect(phone.player.status).toBe('paused');
  expect(phone.isHeard()).toBe(false);
});

test('the facts follow what the owner does on the phone', () => {
  const { bridge, phone } = playing();

  phone.player.load([{ title: 'Jóga', artist: 'Björk', durationMs: 305_000 }]);
  phone.player.setVolume(40);
  phone.player.pause();

  expect(bridge.latest('music.track')?.track).toMatchObject({ title: 'Jóga', artist: 'Björk' });
  expect(bridge.latest('music.volume')?.volume).toBe(40);
  expect(bridge.latest('music.status')?.status).toBe('paused');
});

test('the position is told with its time, and not again while the music runs on', () => {
  const { bridge, phone, clock, events } = playing();
  const told = events('music.position').length;

  clock.advance(10_000);

  const { positionMs, at } = bridge.latest('music.position')!;
  expect(events('music.position')).toHaveLength(told);
  expect(positionMs + clock.now() - at).toBeCloseTo(phone.player.positionMs, -1);
});

test('volume, repeat and shuffle reach the phone, and come back as facts', () => {
  const { bridge, phone, send } = playing();

  send({ type: 'music.setVolume', volume: 64 });
  send({ type: 'music.setRepeat', repeat: 'track' });
  send({ type: 'music.setShuffle', shuffle: 'all' });

  expect(phone.player).toMatchObject({ volume: 64, repeat: 'track', shuffle: 'all' });
  expect(bridge.latest('music.modes')).toMatchObject({ repeat: 'track', shuffle: 'all' });
});

test('a seek winds until it is ended', () => {
  const { phone, send } = playing();

  send({ type: 'music.seek', direction: 'forward' }, 5_000);
  expect(phone.player.status).toBe('forwardSeek');
  send({ type: 'music.endSeek' });

  expect(phone.player.status).toBe('playing');
  expect(phone.player.positionMs).toBeGreaterThan(40_000);
});

test('a seek whose end is never heard ends by itself', () => {
  const { phone, send } = playing();

  send({ type: 'music.seek', direction: 'backward' }, LONGEST_SEEK_MS + 500);

  expect(phone.player.status).toBe('playing');
});

test('a seek can be ended after a crash', () => {
  const { bridge, clock, phone, send } = playing();
  send({ type: 'music.seek', direction: 'backward' });

  bridge.crash('nowPlaying');
  clock.advance(100);
  send({ type: 'music.endSeek' });

  expect(phone.player.status).toBe('playing');
});

test.each([
  [1_000, 'playing'],
  [HOLD_PLAY_MS + 1, 'paused'],
])('with a player that appears %i ms after "play", the phone is %s', (lateMs, status) => {
  const { phone, send } = parked();
  const avrcp = { type: 'connection.open', id: `avrcp:${phone.address}` };
  send({ type: 'bluetooth.disable', profile: 'avrcp' });
  send({ type: 'bluetooth.connect', address: phone.address });

  send({ type: 'music.play' }, lateMs);
  send({ type: 'bluetooth.enable', profile: 'avrcp' }, 0);
  send(avrcp);

  expect(phone.player.status).toBe(status);
});

test('when the phone is gone, so are its track and its volume', () => {
  const { bridge, phone, clock } = playing();

  phone.leave();
  clock.advance(3_000);

  expect(bridge.latest('music.track')?.track).toBeUndefined();
  expect(bridge.latest('music.volume')?.volume).toBeUndefined();
  expect(bridge.latest('music.status')?.status).toBe('stopped');
});
