import { expect, test } from '@jest/globals';

import { sleep } from '../../../actors/kernel/clock.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { DEFAULT_BUFFERED_FRAMES } from '../../../actors/video/pipeline/callback-options.js';
import { MAX_BUFFERED_CHUNKS } from '../../../actors/video/pipeline/pacer.js';
import { Codecs } from '../../../actors/video/pipeline/codecs.js';
import { createCallbackPlayer } from '../../../io/video/players.js';

const INFO = {
  container: 'test',
  durationMs: 4_000,
  fileSizeBytes: 1,
  cutShort: false,
  video: { codec: 'dots', width: 2, height: 2, rotation: 0, pixelAspect: 1, framesPerSecond: 25 },
  audio: { codec: 'hum', sampleRate: 8_000, channels: 6 },
};

/** A player with a parser and decoders of the test's own. `stall` holds a frame up: [time, by]. */
function setUp({ info = INFO, stall = [], audio = {}, onFrame = undefined } = {}) {
  const clock = new VirtualClock();
  const decoded = { dots: 0, hum: 0 };
  const decoder = (codec, stepMs) => ({
    accepts: (stream) => stream.codec === codec,
    async *decode({ startMs, layout }) {
      for (let timeMs = startMs; timeMs < INFO.durationMs; timeMs += stepMs) {
        if (codec === 'dots' && timeMs === stall[0]) await sleep(clock, stall[1]);
        decoded[codec]++;
        yield { ...layout, timeMs, data: Uint8Array.of(200) };
      }
    },
  });
  const codecs = new Codecs()
    .registerContainerParser({ accepts: (path) => path.endsWith('.test'), parse: async () => info })
    .registerVideoDecoder(decoder('dots', 40))
    .registerAudioDecoder(decoder('hum', 20));
  const [frames, chunks] = [[], []];
  const into = (list) => (item) => list.push({ ...item, at: clock.now() });
  const player = createCallbackPlayer({
    clock,
    codecs,
    video: { onFrame: onFrame ?? into(frames) },
    audio: { ...audio, onSound: into(chunks) },
  });
  player.open();
  return { clock, player, codecs, frames, chunks, decoded };
}

const lateness = (items) => new Set(items.map(({ at, timeMs }) => at - timeMs));

test('frames and sound come at their own times, and the file ends at its length', async () => {
  const { clock, player, frames, chunks } = setUp();
  await player.playFile('a.test');
  await clock.advanceAsync(3_999);
  expect(player.status).toBe('playing');
  await clock.advanceAsync(1);

  expect([player.status, frames.length, chunks.length]).toEqual(['finished', 100, 200]);
  expect(lateness([...frames, ...chunks])).toEqual(new Set([0]));
  expect(chunks[0]).toMatchObject({ format: 's16le', sampleRate: 8_000, channels: 2 });
});

test('a file with no sound keeps time', async () => {
  const { clock, player, frames } = setUp({ info: { ...INFO, audio: null } });
  await player.playFile('a.test');
  await clock.advanceAsync(2_010);
  expect([frames.length, lateness(frames), player.currentTimeMs]).toEqual([
    51,
    new Set([0]),
    2_010,
  ]);
});

test('during a pause nothing comes, the decoders wait, and afterwards nothing is lost', async () => {
  const { clock, player, frames, chunks, decoded } = setUp();
  await player.playFile('a.test');
  await clock.advanceAsync(1_010);
  player.setPause(true);
  await clock.advanceAsync(60_000);
  expect(decoded).toEqual({ dots: 26 + DEFAULT_BUFFERED_FRAMES, hum: 51 + MAX_BUFFERED_CHUNKS });

  player.setPause(false);
  await clock.advanceAsync(3_000);
  expect([frames.length, lateness(chunks)]).toEqual([100, new Set([0, 60_000])]);
});

test('late frames are dropped and counted, while the sound goes on', async () => {
  // Frame 25 is asked for at 840 ms, four frames ahead, and comes at 1,340 ms.
  const { clock, player, frames, chunks } = setUp({ stall: [1_000, 500] });
  await player.playFile('a.test');
  await clock.advanceAsync(4_000);

  expect([player.droppedFrames, frames.length]).toEqual([8, 92]);
  expect(Math.max(...lateness(frames))).toBeLessThanOrEqual(40);
  expect([chunks.length, lateness(chunks)]).toEqual([200, new Set([0])]);
});

test('after a long stall the time waits, and the picture comes back', async () => {
  const { clock, player, frames } = setUp({ stall: [1_000, 2_000] });
  await player.playFile('a.test');
  await clock.advanceAsync(10_000);
  expect([player.status, frames.length]).toEqual(['finished', 100]);
});

test('a seek from inside a callback is followed by no older frame', async () => {
  const times = [];
  const { clock, player } = setUp({
    onFrame: ({ timeMs }) => times.push(timeMs) === 2 && void player.seek(3_900),
  });
  await player.playFile('a.test');
  await clock.advanceAsync(1_000);
  expect(times).toEqual([0, 40, 3_900, 3_940, 3_980]);
});

test('the volume goes to its sink, and mute silences the sound', async () => {
  const volumes = [];
  const { clock, player, chunks } = setUp({ audio: { onVolume: (level) => volumes.push(level) } });
  await player.playFile('a.test');
  player.volumeDown(10);
  player.setMute(true);
  await clock.advanceAsync(20);
  expect([volumes, chunks.map(({ data }) => data[0])]).toEqual([
    [100, 90],
    [200, 0],
  ]);
  expect(() => setUp().player.setVolume(5)).toThrow('no volume control');
});

test('a callback that throws stops the file, with its error', async () => {
  const { player } = setUp({
    onFrame: () => {
      throw new Error('the display is gone');
    },
  });
  await expect(Promise.all([player.playFile('a.test'), player.untilEnd()])).rejects.toThrow(
    'Cannot play a.test: the display is gone',
  );
});

test('a failure at the first frame reaches a caller who only then waits for the end', async () => {
  const { player } = setUp({
    onFrame: () => {
      throw new Error('the display is gone');
    },
  });
  await player.playFile('a.test');
  expect(player.status).toBe('stopped');
  await expect(player.untilEnd()).rejects.toThrow('the display is gone');

  const again = player.playFile('a.test');
  player.stop();
  await again;
  await expect(player.untilEnd()).resolves.toBeUndefined();
});

test('what has no parser or decoder is unsupported, until one is registered', async () => {
  const { player, codecs } = setUp({ info: { ...INFO, audio: { ...INFO.audio, codec: 'mp3' } } });
  await expect(player.mediaInfo('a.avi')).rejects.toThrow('a.avi: no container parser');
  await expect(player.playFile('a.test')).rejects.toMatchObject({
    code: 'unsupported',
    message: 'Cannot read a.test: no audio decoder for mp3 is registered',
  });

  codecs.registerAudioDecoder({ accepts: () => true, decode: async function* () {} });
  await player.playFile('a.test');
  expect(player.status).toBe('playing');
});

test.each([
  [{ video: { format: 'jpeg' } }, 'video.format must be one of rgb24,'],
  [{ video: { width: 100_000 } }, 'video.width must be a whole number from 1 to 8192, not 100000'],
  [{ video: { format: 'yuv420p', height: 241 } }, 'video.height must be even for yuv420p, not 241'],
  [{ audio: { channels: 0 } }, 'audio.channels must be a whole number from 1 to 8, not 0'],
])('the options %j are refused', (options, message) => {
  expect(() => createCallbackPlayer(options)).toThrow(message);
});
