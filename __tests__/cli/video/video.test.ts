import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

import { beforeAll, expect, test } from '@jest/globals';

import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { CLI, runCli, startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { ffmpeg, numberedClip } from '../../support/numbered-clip.js';
import { childrenOf, isRunning } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';

const cwd = scratchFolder();
const at = (name) => join(cwd, name);
const video = (words, options = {}) => runCli(['video', ...words], { cwd, ...options });
const SILENT = ['--screen', 'none', '--audio-device', 'none'];

test('missing programs are named, with their packages', async () => {
  expect(await video(['play', 'a.mp4'], { env: { PATH: cwd } })).toMatchObject({
    status: 1,
    stderr: 'dashbridge: Cannot find mpv or ffprobe on the PATH; run "apt install mpv ffmpeg"\n',
  });
});

test('a mistyped option is wrong usage, not a file', async () => {
  const { status, stderr } = await video(['info', '--jsno', 'a.mp4']);
  expect([status, stderr]).toEqual([2, "dashbridge: unknown option '--jsno'; see --help\n"]);
});

test.each(['SIGINT', 'SIGHUP'])('%s leaves no copy of standard input behind', async (signal) => {
  const temporary = scratchFolder();
  const run = startCli(['video', 'info', '-'], { env: { TMPDIR: temporary } });
  run.child.stdin.write('the start of a video');
  await eventually(() => expect(readdirSync(temporary, { recursive: true })).toHaveLength(2));
  await run.stop(signal);

  expect([run.child.signalCode, readdirSync(temporary)]).toEqual([signal, []]);
});

describeNeeding(['ffmpeg', 'ffprobe'], 'video info', () => {
  beforeAll(() => {
    numberedClip(at('-short.avi'), 0.2, '-c:v mjpeg -c:a pcm_s16le');
    writeFileSync(at('empty.mp4'), '');
    writeFileSync(at('notes.txt'), 'Text, which ffprobe takes for terminal art.\n'.repeat(99));
    writeFileSync(at('cut.avi'), readFileSync(at('-short.avi')).subarray(0, -3_000));
    ffmpeg(...'-f lavfi -i color=duration=60:rate=1:size=16x16'.split(' '), at('long.mp4'));
  });

  test('prints the contract’s JSON, for a name with a leading dash', async () => {
    const { status, stdout } = await video(['info', '-short.avi', '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      durationMs: 200,
      fileSizeBytes: readFileSync(at('-short.avi')).length,
      video: { codec: 'mjpeg', width: 160, height: 48 },
      audio: { codec: 'pcm_s16le', sampleRate: 32_000, channels: 1 },
    });
  });

  test('reads standard input, even an MP4 with its index at the end', async () => {
    const { stdout } = await video(['info', '-'], { input: readFileSync(at('long.mp4')) });
    expect(stdout).toMatch(/^File +standard input\n.*Duration +1:00.000\n.*Audio +none\n$/s);
  });

  test.each([
    ['missing.mp4', 'Cannot read missing.mp4: there is no such file'],
    ['empty.mp4', 'empty.mp4 is empty'],
    ['notes.txt', 'notes.txt is not a video'],
    ['cut.avi', 'cut.avi is cut short'],
    ['.', 'Cannot read .: it is a folder'],
  ])('names %s and its fault in one line', async (name, message) => {
    const { status, stderr } = await video(['info', name]);
    expect([status, stderr.split('\n')]).toEqual([1, [expect.stringContaining(message), '']]);
  });

  describeNeeding(['mpv'], 'and video play', () => {
    test('plays a folder in order, past a bad file, and reports that in its status', async () => {
      mkdirSync(at('trip'));
      for (const name of ['Day 10.AVI', 'day 2.avi'])
        copyFileSync(at('-short.avi'), at(`trip/${name}`));
      writeFileSync(at('trip/day 3.mp4'), '');

      expect(await video(['play', ...SILENT, 'trip'])).toEqual({
        status: 1,
        stdout: 'Playing trip/day 2.avi (0:00)\nPlaying trip/Day 10.AVI (0:00)\n',
        stderr: 'dashbridge: trip/day 3.mp4 is empty; copy it again\n',
      });
    });

    test('names a file whose name is not UTF-8, and a video of unknown length', async () => {
      mkdirSync(at('old'));
      copyFileSync(at('-short.avi'), Buffer.from(at('old/K\xf6ln.avi'), 'latin1'));
      ffmpeg('-i', at('-short.avi'), '-an', '-c', 'copy', '-live', '1', at('live.mkv'));

      expect(await video(['play', ...SILENT, 'old', 'live.mkv'])).toEqual({
        status: 1,
        stdout: 'Playing live.mkv (length unknown)\n',
        stderr: expect.stringMatching(/^dashbridge: .*old\/K.ln.avi: its name is not UTF-8; .*\n$/),
      });
    });

    test('refuses a folder past the limit, with both numbers', async () => {
      mkdirSync(at('many'));
      for (let index = 0; index < 1_001; index++) writeFileSync(at(`many/${index}.mp4`), '');

      expect(await video(['play', ...SILENT, 'many'])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('many holds 1001 videos, and a playlist 1000 at most'),
      });
    });

    test('with no screen or sound card it says so, and plays', async () => {
      const nowhere = ['--mpv-option=--vo=null', '--audio-device', 'alsa/no-such-card'];
      const { status, stderr } = await video(['play', ...nowhere, '-short.avi']);
      expect(status).toBe(0);
      expect(stderr).toMatch(/No screen can be opened.*\n.*No sound device can be opened/);
    });

    test('on a terminal, keys pause, seek and quit, and a line shows the progress', async () => {
      const terminal = openPseudoTerminal();
      const device = openSync(terminal.path, 'r+');
      const child = spawn(process.execPath, [CLI, 'video', 'play', ...SILENT, at('long.mp4')], {
        stdio: [device, device, device],
      });
      let shown = '';
      terminal.farEnd.on('data', (text) => (shown += text));
      try {
        await eventually(() => expect(shown).toMatch(/playing +0:\d\d \/ 1:00 /));
        terminal.farEnd.write(' \x1b[B\x1b[C\x1b[C\x1b[C\x1b[D-');
        await eventually(() =>
          expect(shown).toMatch(/paused +0:20 \/ 1:00 +\[={7} {13}\] +volume 95/),
        );
        terminal.farEnd.write('q');
        expect(await once(child, 'exit')).toEqual([0, null]);
      } finally {
        child.kill('SIGKILL');
        terminal.close();
      }
    });

    test('no mpv outlives a player that is killed outright', async () => {
      const player = startCli(['video', 'play', ...SILENT, at('long.mp4')]);
      await player.printed(/Playing/);
      const [mpv] = childrenOf(player.child.pid, 'mpv');
      // Stopped, it cannot notice that its socket has closed.
      process.kill(mpv, 'SIGSTOP');

      await player.stop('SIGKILL');

      await eventually(() => expect(isRunning(mpv)).toBe(false));
    });
  });
});
