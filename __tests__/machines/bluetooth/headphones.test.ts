import { expect, test } from '@jest/globals';

import { parked, playing } from '../../support/story.js';

function wearing(rig = parked()) {
  const headphones = rig.phone.nearby.addHeadphones({ paired: true });
  headphones.connect();
  rig.clock.advance(1_000);
  return { ...rig, headphones };
}

test("a video's sound goes to headphones for as long as they are connected", () => {
  const { bridge, headphones, clock } = wearing();
  expect(bridge.latest('video.audioDevice')?.device).toBe(
    'alsa/bluealsa:DEV=02:00:00:00:00:03,PROFILE=a2dp',
  );

  headphones.leave();
  clock.advance(3_000);

  expect(bridge.latest('video.audioDevice')?.device).toBeNull();
});

test('their one button pauses a video that plays, and plays one that is paused', () => {
  const { headphones, send, events } = wearing();

  for (const status of ['playing', 'paused']) {
    send({ type: 'video.status', status, path: '/videos/Trip.mp4' });
    headphones.controls.playPause();
  }

  expect(events('video.key').map(({ key }) => key)).toEqual(['pause', 'play']);
  expect(headphones.controls.shown.track?.title).toBe('Trip.mp4');
});

test('a stream that the headphones leave closed is opened for them', () => {
  const { headphones, send } = wearing();

  send({ type: 'connection.close', id: `a2dpSource:${headphones.address}` }, 3_000);

  expect(headphones.profiles).toContain('a2dpSource');
});

test("headphones do not take the phone's place", () => {
  const { phone, bridge } = wearing(playing());

  expect(bridge.latest('bluetooth.phone')?.phone?.address).toBe(phone.address);
  expect(phone.isHeard()).toBe(true);
});
