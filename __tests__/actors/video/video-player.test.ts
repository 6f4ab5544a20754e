import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { VideoPlayer } from '../../../actors/video/client/video-player.js';
import { MAX_RECOVERIES, OUTPUT_PATIENCE_MS } from '../../../machines/video/engine-setup.js';
import { VideoError } from '../../../protocols/video/video-error.js';
import { Library } from '../../../sim/video/library.js';
import { LOAD_MS } from '../../../sim/video/screen.js';
import { simulatedOutput, watchScreen } from '../../../sim/video/simulated-output.js';

function setUp(overrides = {}) {
  const clock = new VirtualClock();
  const world = new ActorSystem(clock);
  const library = new Library({ 'film.mp4': 60_000, 'short.avi': 2_000, 'notes.mp4': null });
  const player = new VideoPlayer(clock, { ...simulatedOutput(world, library), ...overrides });
  return { clock, world, player, screen: () => watchScreen(world) };
}

function playing() {
  const rig = setUp();
  rig.player.open();
  void rig.player.playFile('film.mp4');
  rig.clock.advance(LOAD_MS);
  return rig;
}

async function refusalOf(call) {
  try {
    await call();
  } catch (error) {
    expect(error).toBeInstanceOf(VideoError);
    return error.code;
  }
}

test('a file goes through every status', async () => {
  const { player, clock } = setUp();
  const seen = [player.status];
  player.on('video.status', ({ status }) => seen.push(status));

  player.open();
  player.setPath('short.avi');
  void player.play();
  player.setPause(true);
  void player.play();
  await clock.advanceAsync(3_000);
  expect(player.currentTimeMs).toBe(2_000);
  player.stop();
  player.close();
  await clock.advanceAsync(0);

  expect(seen.join(' ')).toBe('none opened playing paused playing finished stopped closed');
});

const CALLS = {
  open: [],
  close: [],
  setPath: ['short.avi'],
  play: [],
  playFile: ['short.avi'],
  stop: [],
  setPause: [true],
  seek: [1],
  fastForward: [1],
  rewind: [1],
  setVolume: [1],
  volumeUp: [],
  volumeDown: [],
  setMute: [true],
  mediaInfo: ['short.avi'],
};
const WHEN_OPEN = 'close playFile setVolume volumeUp volumeDown setMute mediaInfo';
const WHEN_ACTIVE = `${WHEN_OPEN} stop setPause seek fastForward rewind`;

test.each([
  ['none', () => undefined, 'open'],
  ['closed', (player) => (player.open(), player.close()), 'open'],
  ['opened', (player) => player.open(), `${WHEN_OPEN} setPath`],
  ['playing', undefined, WHEN_ACTIVE],
  ['paused', (player) => player.setPause(true), `${WHEN_ACTIVE} play`],
  ['stopped', (player) => player.stop(), `${WHEN_OPEN} setPath play`],
  ['finished', (_, clock) => clock.advance(60_000), `${WHEN_OPEN} setPath play stop`],
])('while %s, each wrong call is refused and changes nothing', async (status, reach, allowed) => {
  for (const [name, args] of Object.entries(CALLS)) {
    const { player, clock } = ['none', 'closed', 'opened'].includes(status) ? setUp() : playing();
    reach?.(player, clock);
    expect(player.status).toBe(status);

    const refusal = refusalOf(() => player[name](...args));
    const statusAfter = player.status;
    clock.advance(1_000);

    const isAllowed = allowed.split(' ').includes(name);
    expect([name, await refusal]).toEqual([name, isAllowed ? undefined : 'wrong-state']);
    if (!isAllowed) expect(statusAfter).toBe(status);
  }
});

test.each([
  ['seek', -1],
  ['seek', NaN],
  ['rewind', Infinity],
  ['setVolume', 101],
  ['setVolume', 1.5],
  ['volumeUp', -5],
  ['playFile', ''],
  ['playFile', undefined],
  ['mediaInfo', 'a\0b'],
])('%s(%p) is a bad argument', async (name, value) => {
  const { player, screen } = playing();
  expect(await refusalOf(() => player[name](value))).toBe('invalid-argument');
  expect(screen()).toMatchObject({ file: 'film.mp4', playing: true, volume: 100 });
});

test('the time runs between reports, and stands during a pause', () => {
  const { player, clock, screen } = playing();
  clock.advance(2_345);
  player.setPause(true);
  clock.advance(2 * OUTPUT_PATIENCE_MS);
  expect([player.currentTimeMs, screen().positionMs]).toEqual([2_345, 2_345]);

  player.setPause(false);
  clock.advance(100);
  expect([player.currentTimeMs, screen().positionMs]).toEqual([2_445, 2_445]);
});

test('any burst of seeks lands where its steps add up to, even while the file loads', () => {
  const step = fc.tuple(
    fc.constantFrom('seek', 'fastForward', 'rewind'),
    fc.nat(5_000),
    fc.nat(LOAD_MS),
  );
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 10 }), (steps) => {
      const { player, clock, screen } = setUp();
      player.open();
      void player.playFile('film.mp4');
      player.setPause(true);
      let expected = 0;
      for (const [call, ms, gapMs] of steps) {
        clock.advance(gapMs);
        void player[call](ms);
        expected = { seek: ms, fastForward: expected + ms, rewind: Math.max(expected - ms, 0) }[
          call
        ];
      }
      clock.advance(1_000);
      expect([player.currentTimeMs, screen().positionMs]).toEqual([expected, expected]);
    }),
    { numRuns: 50 },
  );
});

test('winding past the end finishes the file', async () => {
  const { player, clock } = playing();
  const done = Promise.all([player.fastForward(90_000), player.untilEnd()]);
  clock.advance(100);
  await done;
  expect([player.status, player.currentTimeMs]).toEqual(['finished', 60_000]);
});

test('volume steps stop at the ends, and mute keeps the level', () => {
  const { player, screen } = playing();
  player.volumeUp(30);
  expect(player.volume).toBe(100);
  player.setVolume(8);
  player.volumeDown();
  player.setMute(true);
  expect(screen()).toMatchObject({ volume: 3, muted: true });
  player.volumeDown();
  expect([player.volume, player.muted]).toEqual([0, true]);
});

test('with no volume sink, the volume calls are unsupported', async () => {
  const { player } = setUp({ hasVolume: false });
  player.open();
  for (const name of ['setVolume', 'volumeUp', 'volumeDown']) {
    expect(await refusalOf(() => player[name](10))).toBe('unsupported');
  }
});

test('media information comes from the cache, or from a path without disturbing playback', async () => {
  const { player, clock, screen } = playing();
  expect((await player.mediaInfo()).durationMs).toBe(60_000);

  const [other, broken] = [
    player.mediaInfo('short.avi'),
    refusalOf(() => player.mediaInfo('notes.mp4')),
  ];
  clock.advance(100);

  expect([(await other).durationMs, await broken]).toEqual([2_000, 'bad-file']);
  expect(screen()).toMatchObject({ file: 'film.mp4', playing: true });
});

test('a file that will not play is named, and the next one plays', async () => {
  const { player, clock, screen } = playing();
  const attempt = player.playFile('notes.mp4');
  clock.advance(LOAD_MS);
  await expect(attempt).rejects.toThrow('notes.mp4 is not a video');
  expect(player.status).toBe('stopped');

  void player.playFile('short.avi');
  clock.advance(LOAD_MS);
  expect(screen().file).toBe('short.avi');
});

test('a killed player carries on from the same place, still paused', () => {
  const { player, clock, world, screen } = playing();
  clock.advance(7_500);
  player.setPause(true);

  world.send({ type: 'sim.video.kill' });
  clock.advance(1_000);

  expect(screen()).toMatchObject({ file: 'film.mp4', positionMs: 7_500, playing: false });
});

test('a player that dies at one place again and again is given up, but not one that dies now and then', async () => {
  const { player, clock, world } = playing();
  const killEvery = (ms, times) => {
    for (let time = 0; time < times; time++) {
      clock.advance(ms);
      world.send({ type: 'sim.video.kill' });
    }
  };
  const end = refusalOf(() => player.untilEnd());

  killEvery(7_000, MAX_RECOVERIES + 2);
  expect(player.status).toBe('playing');
  killEvery(1_100, MAX_RECOVERIES);

  expect([player.status, await end]).toEqual(['stopped', 'output-lost']);
});

test('an output that hangs is replaced', () => {
  const { clock, world, screen } = playing();
  world.sendTo('videoScreen', { type: 'videoOutput.setPause', paused: true });
  clock.advance(OUTPUT_PATIENCE_MS + 1_000);
  expect(screen().playing).toBe(true);
  expect(screen().positionMs).toBeLessThan(3_000);
});

test('a listener may call the player, and a disposed player refuses calls', async () => {
  const { player, clock, screen } = playing();
  player.on('video.finished', () => void player.playFile('short.avi'));
  await clock.advanceAsync(61_000);
  expect(screen().file).toBe('short.avi');

  await player.dispose();

  expect([player.status, screen().file]).toEqual(['closed', null]);
  expect(await refusalOf(() => player.open())).toBe('wrong-state');
});
