import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, beforeAll, expect, test } from '@jest/globals';

import { createCallbackPlayer } from '../../../io/video/players.js';
import { frameBytes, PIXEL_FORMATS } from '../../../protocols/video/raw-formats.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding, shared } from '../../support/needs.js';
import {
  beepTimes,
  ffmpeg,
  FRAME_MS,
  numberedClip,
  numberOn,
} from '../../support/numbered-clip.js';
import { childrenOf } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';

const players = [];
afterEach(() => Promise.all(players.splice(0).map((player) => player.dispose())));

function recordingPlayer(video = {}, audio = {}, paced = false) {
  const frames = [];
  const chunks = [];
  const player = createCallbackPlayer({
    paced,
    video: { format: 'gray', ...video, onFrame: (frame) => frames.push(frame) },
    audio: { ...audio, onSound: (chunk) => chunks.push(chunk) },
  });
  players.push(player);
  player.open();
  const playAll = async (path, startMs = 0) => {
    await Promise.all([player.playFile(path, startMs), player.untilEnd()]);
    return { frames, chunks };
  };
  return { player, frames, chunks, playAll };
}

const count = (from, to) => Array.from({ length: to - from }, (_, step) => from + step);

describeNeeding(['ffmpeg', 'ffprobe', 'shared'], 'the sample videos', () => {
  const samples = JSON.parse(readFileSync(shared('video/expected.json'), 'utf8'));

  test.each(Object.keys(samples))('%s is described and decoded in full', async (name) => {
    const { frames: frameCount, ...video } = samples[name].video;
    const { player, playAll } = recordingPlayer({ width: 64 });
    const { frames, chunks } = await playAll(shared('video', name));

    expect(await player.mediaInfo()).toMatchObject({ ...samples[name], video, cutShort: false });
    expect(frames).toHaveLength(frameCount);
    expect(frames.at(-1).timeMs).toBeLessThan(samples[name].durationMs);
    expect(chunks[0]?.channels).toBe(
      samples[name].audio ? Math.min(samples[name].audio.channels, 2) : undefined,
    );
    const height = { 'rotated.mp4': 114, 'wide-pixels.mp4': 18, 'bunny-720p.mp4': 36 }[name];
    if (height) expect(frames[0]).toMatchObject({ width: 64, height });
  });
});

describeNeeding(['ffmpeg', 'ffprobe'], 'decoding to callbacks', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const clip = at('clip.mp4');
  beforeAll(() => void numberedClip(clip, 6, '-movflags faststart'));

  test.each([
    ['h264-aac.mp4', ''],
    ['mjpeg-pcm.avi', '-c:v mjpeg -c:a pcm_s16le'],
    ['h264-opus.mkv', '-c:a libopus -ar 48000'],
    ['broadcast.ts', '-c:a aac'],
  ])('a seek in %s lands within a frame, with picture and sound together', async (name, codecs) => {
    const path = numberedClip(at(name), 6, codecs);
    let zero;
    for (const startMs of [0, 3_410]) {
      const { frames, chunks } = await recordingPlayer().playAll(path, startMs);
      // A container may begin with a little sound before its first picture.
      zero ??= frames[0];

      expect(frames[0].timeMs - startMs).toBeGreaterThanOrEqual(0);
      expect(frames[0].timeMs - startMs).toBeLessThanOrEqual(FRAME_MS);
      const firstNumber = Math.round((frames[0].timeMs - zero.timeMs) / FRAME_MS);
      expect(frames.map(numberOn)).toEqual(count(firstNumber, 150));
      const flashes = frames.filter((frame) => numberOn(frame) % 25 === 0);
      const gaps = beepTimes(chunks).map((time, index) => time - flashes[index].timeMs);
      expect(gaps).toHaveLength(flashes.length);
      expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(10);
    }
  });

  test('a bare stream, which has no length, can be started in the middle', async () => {
    ffmpeg('-i', clip, '-an', '-c', 'copy', at('bare.h264'));
    const { frames } = await recordingPlayer().playAll(at('bare.h264'), 5_000);
    expect(frames.map(numberOn)).toEqual(count(125, 150));
  });

  test('sound that begins late keeps its place', async () => {
    const late = at('late.mkv');
    ffmpeg(...`-i ${clip} -itsoffset 0.5 -i ${clip} -map 0:v -map 1:a -c copy ${late}`.split(' '));
    const { frames, chunks } = await recordingPlayer().playAll(late);
    expect(Math.abs(beepTimes(chunks)[0] - frames[0].timeMs - 500)).toBeLessThan(10);
  });

  test('frames of a variable rate carry their own times', async () => {
    const path = at('variable.mkv');
    ffmpeg(
      '-i',
      clip,
      '-an',
      '-vf',
      "select='lt(n,3)+eq(n,40)+eq(n,41)'",
      '-fps_mode',
      'vfr',
      path,
    );
    const { frames } = await recordingPlayer().playAll(path);
    expect(frames.map(({ timeMs }) => timeMs)).toEqual([0, 40, 80, 1_600, 1_640]);
  });

  test('after a burst of seeks comes no frame from before it', async () => {
    const { player, frames } = recordingPlayer({}, {}, true);
    await player.playFile(clip);
    player.setPause(true);
    frames.length = 0;

    await Promise.all([5_000, 200, 4_400, 1_000, 2_000].map((time) => player.seek(time)));

    expect(frames.map(numberOn)).toEqual([50]);
    expect(player.currentTimeMs).toBe(2_000);
  });

  test('a turned picture comes upright, and between bars if the size asks for them', async () => {
    const turned = at('turned.mp4');
    ffmpeg('-i', clip, '-c', 'copy', turned);
    const bytes = readFileSync(turned);
    // The track's matrix for a quarter turn clockwise; ffmpeg's own option for it has changed.
    const matrix = bytes.indexOf('tkhd') + 44;
    [0, 1, 0, -1, 0].forEach((cell, index) => bytes.writeInt32BE(cell << 16, matrix + 4 * index));
    writeFileSync(turned, bytes);

    const { frames } = await recordingPlayer({ width: 161, height: 160 }).playAll(turned);

    const column = (frame, x) => count(0, 160).map((y) => frame.data[y * 161 + x]);
    expect(numberOn({ data: column(frames[77], 80), width: 160, height: 1 })).toBe(77);
    expect(Math.max(...column(frames[77], 50))).toBeLessThan(20);
  });

  test.each(Object.keys(PIXEL_FORMATS))('frames come whole in %s', async (format) => {
    const side = format.startsWith('yu') ? 50 : 51;
    const { frames } = await recordingPlayer({ format, width: side, height: side }).playAll(
      clip,
      5_000,
    );
    expect(frames.map(({ data }) => data.length)).toEqual(Array(25).fill(frameBytes(frames[0])));
  });

  test('the centre of six channels is heard on both sides, in the chosen format', async () => {
    const surround = at('surround.mkv');
    ffmpeg('-i', clip, '-c:v', 'copy', '-af', 'pan=5.1|FC=c0', '-c:a', 'flac', surround);
    const { chunks } = await recordingPlayer({}, { format: 'f32le', sampleRate: 48_000 }).playAll(
      surround,
    );

    expect(chunks[1]).toMatchObject({ channels: 2, sampleRate: 48_000, timeMs: 20 });
    const samples = [...new Float32Array(chunks[1].data.buffer)];
    const [left, right] = [0, 1].map((side) => samples.filter((_, index) => index % 2 === side));
    expect(left).toEqual(right);
    expect(Math.max(...left)).toBeGreaterThan(0.1);
  });

  test('a file that is cut short plays as far as it goes, and is then named', async () => {
    const whole = readFileSync(clip);
    writeFileSync(at('cut.mp4'), whole.subarray(0, whole.length * 0.6));
    const { frames, playAll } = recordingPlayer();

    await expect(playAll(at('cut.mp4'))).rejects.toThrow(/cut\.mp4 is cut short/);

    expect(frames.length).toBeGreaterThan(25);
    frames.length = 0;
    expect((await playAll(clip)).frames).toHaveLength(150);
  });

  test.each(['two words.mp4', '-i.mp4', 'pipe:0', 'http:a.mp4', "фильм 映画 🎬 '%d'\n.mp4"])(
    '%j is just a file name',
    async (name) => {
      copyFileSync(clip, at(name));
      expect((await recordingPlayer().playAll(at(name), 5_000)).frames).toHaveLength(25);
    },
  );

  test.each(['SIGKILL', 'SIGTERM'])('an ffmpeg that gets %s is replaced', async (signal) => {
    const { player, frames, playAll } = recordingPlayer({ width: 640 });
    const notices = [];
    player.on('system.notice', ({ message }) => notices.push(message));
    const path = at(`${signal}.mp4`);
    copyFileSync(clip, path);
    const played = playAll(path);
    player.setPause(true);
    await eventually(() => expect(frames).toHaveLength(1));

    // The one for the picture: that for the sound may have ended by itself.
    const [decoder] = childrenOf(process.pid, 'ffmpeg', `${path}\0-map\x000:V`);
    process.kill(decoder, signal);
    player.setPause(false);
    await played;

    expect(notices).toEqual([expect.stringMatching(/^ffmpeg was ended by .*starting it again/)]);
    expect([...new Set(frames.map(numberOn))]).toEqual(count(0, 150));
    await eventually(() => expect(childrenOf(process.pid, 'ffmpeg', path)).toEqual([]));
  });
});
