// The car and the phone cannot tell a drive with crashes from the same drive without.
import { describe, expect, test } from '@jest/globals';

import { GARAGE, parked, startAfresh } from '../support/story.js';

const STEP_MS = 4_000;
const RANDOM_ON = '68 18 38 08 01';
const STATUS_REQUEST = '68 18 38 00 00';

const DRIVE = {
  'the key turns': ({ car }) => car.ignition('on'),
  'the changer is selected': ({ car }) => car.radio.select('changer'),
  'the wheel skips': ({ car }) => car.wheel.tap('next'),
  'random mode goes on': ({ car }) => car.bus.say(RANDOM_ON),
  'the phone rings': ({ phone }) => phone.calls.ring(GARAGE),
  'the call is taken': ({ car }) => car.wheel.tap('talk'),
  'the call ends': ({ phone }) => phone.calls.hangUp(),
  'the key comes out': ({ car }) => car.ignition('off'),
};
const VIDEO = {
  'the key turns': ({ start }) => start(2_000),
  'a video is chosen': ({ car, each }) => {
    each(car.monitor.press, 'knob');
    each(car.monitor.choose, 'Video');
    car.monitor.choose('Alpine pass 2');
  },
  'the phone rings': DRIVE['the phone rings'],
  'the call ends': DRIVE['the call ends'],
  'MENU is pressed': ({ car }) => car.monitor.press('menu'),
};

function look({ car, phone, video, sentAfter }) {
  const answers = sentAfter(() => car.bus.say(STATUS_REQUEST), 100);
  return {
    changer: answers.find(({ message }) => message.type === 'changerStatus')?.hex,
    radio: [car.radio.display, car.radio.source, car.radio.volume, car.radio.drops],
    cluster: car.cluster.display,
    music: [phone.player.status, phone.player.title, phone.player.shuffle, phone.isHeard()],
    call: [phone.calls.phase, phone.calls.voiceCodec],
    video: [video.screen.file, video.screen.playing],
  };
}

const CRASHES = {
  'all at once': ({ bridge }, ids) => ids.forEach((id) => bridge.crash(id)),
  'one after another': ({ bridge, clock }, ids) =>
    // One may have left before its turn comes.
    ids.forEach((id, index) =>
      clock.setTimeout(() => bridge.actor(id) && bridge.crash(id), 11 * index),
    ),
};

/** What was to be seen after each step. */
function drive(car, steps, crashStep?, crash?) {
  const story = parked({ car, config: { settings: { scroll_titles: false } } });
  const seen = Object.entries(steps).map(([name, act]) => {
    act(story);
    const ids = story.bridge.actors().map(({ id }) => id);
    if (name === crashStep) crash(story, ids);
    story.wait(STEP_MS);
    return { name, ...look(story) };
  });
  return { seen, crashes: story.bridge.counters.crashes };
}

describe.each([
  ['e46-cd53', DRIVE],
  ['e39-mk4', VIDEO],
])('in the %s', (car, steps) => {
  const undisturbed = drive(car, steps);

  test('each step of the drive changes something', () => {
    const looks = undisturbed.seen.map(({ name, ...seen }) => JSON.stringify(seen));
    expect(looks.filter((seen, index) => seen === looks[index - 1])).toEqual([]);
  });

  describe.each(Object.entries(CRASHES))('every actor crashes, %s,', (_, crash) => {
    test.each(Object.keys(steps))('as %s', (step) => {
      const { seen, crashes } = drive(car, steps, step, crash);

      expect(seen).toEqual(undisturbed.seen);
      expect(crashes).toBeGreaterThan(60);
    });
  });
});

describe('an actor that starts afresh is right again by the next drive', () => {
  const story = parked();
  const { bridge, car, clock, phone } = story;
  story.start();

  test.each(bridge.actors().map(({ id }) => id))('%s', (id) => {
    startAfresh(bridge, clock, id);
    car.ignition('off');
    story.wait(2_000);
    story.start();
    phone.player.load(['One', 'Two'].map((title) => ({ title })));
    story.wait(500);
    car.wheel.tap('next');
    story.wait(1_500);

    expect([phone.player.title, phone.isHeard()]).toEqual(['Two', true]);
    expect(car.radio.display).toContain('Two');
  });
});
