import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import { runCli, startCli } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const LOG = [
  '14.10.2010 20:25:05.134:  68 03 18 01 72',
  '14.10.2010 20:25:05.134:  RAD  --> CDC : Device status request',
  '14.10.2010 20:25:05.250:  80 05 BF 18 32 1E 0E',
  '14.10.2010 20:25:06.000:  F2 04 68 EE 01 71',
  '',
].join('\r\n');

const decode = (flags: string[], input = LOG) =>
  runCli(['ibus', 'decode', '-', ...flags], { input });

describe('dashbridge ibus decode', () => {
  test('prints a line for each frame of a file', async () => {
    const file = join(scratchFolder(), 'drive.bin');
    writeFileSync(file, LOG);
    expect(await runCli(['ibus', 'decode', file])).toEqual({
      status: 0,
      stderr: '',
      stdout: [
        '2010-10-14 20:25:05.134  68 03 18 01 72              RAD  > CDC   ping\n',
        '2010-10-14 20:25:05.250  80 05 BF 18 32 1E 0E        IKE  > GLO   speed kmh=100 rpm=3000\n',
        '2010-10-14 20:25:06.000  F2 04 68 EE 01 71           F2   > RAD   unknown command=0xEE data=01\n',
      ].join(''),
    });
  });

  test('--json prints an object for each', async () => {
    const { stdout } = await decode(['--json']);
    const [, speed, unknown] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(speed).toEqual({
      time: '2010-10-14T20:25:05.250',
      elapsedMs: 116,
      raw: '80 05 BF 18 32 1E 0E',
      src: '80',
      dst: 'BF',
      srcName: 'IKE',
      dstName: 'GLO',
      type: 'speed',
      kmh: 100,
      rpm: 3000,
    });
    expect(unknown).toMatchObject({ type: 'unknown', command: 'EE', data: '01' });
  });

  test('--summary counts frames, types and skipped bytes', async () => {
    const damaged = `${LOG}68 03 18 01 73\n`;
    expect((await decode(['--summary'], damaged)).stdout).toContain(
      'format: navcoder\nframes: 3\ntyped: 2 (66.6%)\nskipped bytes: 5\n',
    );
    expect(JSON.parse((await decode(['--summary', '--json'], damaged)).stdout)).toEqual({
      format: 'navcoder',
      frames: 3,
      typed: 2,
      skippedBytes: 5,
      types: { ping: 1, speed: 1, unknown: 1 },
    });
  });

  test('warns of a date that it had to guess, and takes the order as a flag', async () => {
    const log = '03/04/2011 20:00:00.000:  68 03 18 01 72';
    expect((await decode([], log)).stderr).toContain('--date-order mdy');
    expect(await decode(['--date-order', 'mdy'], log)).toMatchObject({
      stdout: expect.stringMatching(/^2011-03-04/),
      stderr: '',
    });
  });

  test('shows the frames of a pipe that is still open', async () => {
    const cli = startCli(['ibus', 'decode', '-']);
    cli.child.stdin.write(LOG);
    await cli.printed(/speed kmh=100/);
    cli.child.stdin.end();
    expect((await cli.ended).status).toBe(0);
  });

  test('a file with no frames fails in one line that names the formats', async () => {
    expect(await decode(['--summary'], 'Dear diary\n')).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^dashbridge: Found no frames in standard input.*plain hex\n$/),
    });
  });

  test('a missing file fails with its name and the cause', async () => {
    expect(await runCli(['ibus', 'decode', 'absent.log'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('absent.log: there is no such file'),
    });
  });
});
