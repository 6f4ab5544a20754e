import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, beforeAll, describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { sleep } from '../../../actors/kernel/clock.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { callbackOutput } from '../../../actors/video/pipeline/callback-output.js';
import { realClock } from '../../../io/kernel/real-clock.js';
import { ffmpegCodecs } from '../../../io/video/ffmpeg-decoders.js';
import { mpvOutput } from '../../../io/video/mpv-output.js';
import { videoFolder } from '../../../io/video/video-folder.js';
import { Library } from '../../../sim/video/library.js';
import { simulatedFolder, simulatedOutput } from '../../../sim/video/simulated-output.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { FRAME_MS, numberedClip } from '../../support/numbered-clip.js';
import { scratchFolder } from '../../support/scratch.js';

const LENGTH_MS = 40_000;
const folder = scratchFolder();
const [clip, text, missing] = ['clip.mp4', 'text.mp4', 'missing.mp4'].map((name) =>
  join(folder, name),
);

function outputContract(start) {
  let output, clock, events;
  const pass = (ms) => (clock instanceof VirtualClock ? clock.advance(ms) : sleep(clock, ms));
  const send = (name, fields = {}) => {
    const before = events.length;
    output.commands[`videoOutput.${name}`]({ type: `videoOutput.${name}`, ...fields });
    expect(events).toHaveLength(before);
  };
  const all = (name) => events.filter(({ type }) => type === `videoOutput.${name}`);
  const first = (name) =>
    eventually(async () => {
      if (clock instanceof VirtualClock) pass(500);
      expect(all(name)).not.toEqual([]);
      return all(name)[0];
    });
  const load = (fields = {}) => {
    ({ output, clock } = start());
    events = [];
    output.events.subscribe((event) => events.push(event));
    send('load', { path: clip, startMs: 0, paused: false, ...fields });
  };
  afterEach(() => output.close());

  test('loads a file, says where it is, and ends', async () => {
    load({ startMs: 10_000 });
    expect((await first('loaded')).info).toMatchObject({ durationMs: LENGTH_MS, cutShort: false });
    expect((await first('progress')).positionMs).toBeGreaterThanOrEqual(10_000);
    await eventually(() => expect(all('progress').at(-1).positionMs).toBeGreaterThan(10_000));
    send('seek', { positionMs: LENGTH_MS - 100 });
    await first('ended');
    expect(all('failed')).toEqual([]);
  });

  test('a burst of seeks lands once, on the last, and a pause holds it there', async () => {
    load({ paused: true });
    await first('loaded');
    for (const positionMs of [30_000, 1_000, 22_000, 7_300]) send('seek', { positionMs });
    expect(Math.abs((await first('landed')).positionMs - 7_300)).toBeLessThanOrEqual(FRAME_MS);
    await pass(150);
    send('seek', { positionMs: 7_320 });
    await eventually(async () => {
      await pass(50);
      expect(all('landed')).toHaveLength(2);
    });
    expect(Math.abs(all('landed')[1].positionMs - 7_320)).toBeLessThanOrEqual(FRAME_MS);
    expect(all('ended')).toEqual([]);
  });

  test('a seek to the very end finishes the file', async () => {
    load();
    await first('loaded');
    send('seek', { positionMs: LENGTH_MS });
    await first('ended');
    expect(all('failed')).toEqual([]);
  });

  test('so does a seek to the end during a pause, once it plays on', async () => {
    load({ paused: true });
    await first('loaded');
    send('seek', { positionMs: LENGTH_MS });
    await eventually(async () => {
      await pass(50);
      expect([...all('landed'), ...all('ended')]).not.toEqual([]);
    });
    send('setPause', { paused: false });
    await first('ended');
  });

  test('a second load silences the first', async () => {
    load({ path: missing });
    send('load', { path: clip, startMs: 0, paused: true });
    await first('loaded');
    expect(all('failed')).toEqual([]);
  });

  test.each(['unload', 'release'])('nothing follows %s, and it can load again', async (command) => {
    load({ startMs: LENGTH_MS - 3_000 });
    await first('loaded');
    send('seek', { positionMs: LENGTH_MS - 50 });
    send(command);
    events.length = 0;
    await pass(200);
    expect(events).toEqual([]);
    send('load', { path: clip, startMs: 0, paused: true });
    await first('loaded');
    expect(all('ended')).toEqual([]);
  });

  test.each([
    [missing, 'unreadable'],
    [text, 'bad-file'],
  ])('names a file that will not play, and stays usable', async (path, code) => {
    load({ path });
    expect(await first('failed')).toMatchObject({ code, message: expect.stringContaining(path) });
    send('describe', { path });
    expect(await first('notDescribed')).toMatchObject({ path, code });
    send('describe', { path: clip });
    expect((await first('described')).info.durationMs).toBe(LENGTH_MS);
  });
}

function makeFiles() {
  numberedClip(clip, LENGTH_MS / 1000, '-preset ultrafast -aac_coder fast');
  writeFileSync(text, 'This is no video.\n');
}

describe('the simulated output', () => {
  outputContract(() => {
    const clock = new VirtualClock();
    const library = new Library({ [clip]: LENGTH_MS, [text]: null });
    return { clock, output: simulatedOutput(new ActorSystem(clock), library) };
  });
});

describeNeeding(['ffmpeg', 'ffprobe'], 'the real outputs', () => {
  const clock = realClock();
  beforeAll(makeFiles);

  describe('callbacks', () => {
    const callbacks = { video: { onFrame: () => undefined }, audio: { onSound: () => undefined } };
    outputContract(() => ({ clock, output: callbackOutput(clock, ffmpegCodecs(), callbacks) }));
  });

  describeNeeding(['mpv'], 'mpv', () => {
    const silent = { screen: 'none', audioDevice: 'none' } as const;
    outputContract(() => ({ clock, output: mpvOutput(clock, ffmpegCodecs(), silent) }));
  });
});

describe.each(['real', 'simulated'])('the %s folder', (side) => {
  async function list(names) {
    const clock = new VirtualClock();
    const real = scratchFolder();
    for (const name of names) writeFileSync(join(real, name), '');
    const library = new Library(Object.fromEntries(names.map((name) => [name, 1])));
    const port =
      side === 'real' ? videoFolder(real) : simulatedFolder(new ActorSystem(clock), library);
    const listed = new Promise((resolve) => port.events.subscribe(resolve));
    port.commands['videoFolder.list']({ type: 'videoFolder.list' });
    clock.advance(1_000);
    const { paths, leftOut } = await listed;
    return { names: paths.map((path) => path.replace(`${real}/`, '')), leftOut };
  }

  test('lists videos alone, in natural order and any letter case', async () => {
    const videos = ['-dash.mkv', 'a.avi', 'B.MP4', 'Part 2.mp4', 'part 10.Mov', 'Фильм.webm'];
    const others = ['._B.MP4', 'notes.txt', 'mp4'];
    expect(await list([...others, ...videos.toReversed()])).toEqual({ names: videos, leftOut: 0 });
  });

  test('counts what a playlist has no room for', async () => {
    const { names, leftOut } = await list(Array.from({ length: 1_003 }, (_, n) => `${n}.mp4`));
    expect([names.at(-1), leftOut]).toEqual(['999.mp4', 3]);
  });
});
