import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  cpSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';

import { expect, test } from '@jest/globals';

import { runCli } from '../../support/cli.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchHost } from '../../support/scratch-host.js';

const MINE =
  '# My car\n[ibus]\nport = "/dev/ibus" # for now\ncts = true\n\n[bluetooth]\nname = "E39"\n';
const setUp = (host, ...flags) =>
  runCli(['setup', '--yes', '--config', host.path('my.toml'), ...flags], { env: host.env });

test('it sets just what is named, through a link, and keeps the rest and the mode', async () => {
  const host = scratchHost({ 'real.toml': MINE }, { 'my.toml': 'real.toml' });
  chmodSync(host.path('real.toml'), 0o640);
  const flags = [
    '--port',
    '/dev/ttyAMA0',
    '--speaker',
    'plughw:CARD=Device',
    '--microphone',
    'a "b"',
  ];

  expect(await setUp(host, ...flags)).toMatchObject({ status: 0, stderr: '' });

  expect(host.read('real.toml')).toBe(
    '# My car\n[ibus]\nport = "/dev/ttyAMA0" # for now\ncts = true\n\n[bluetooth]\nname = "E39"\nalsa_device = "plughw:CARD=Device"\n\n[telephone]\nmicrophone = "a \\"b\\""\n',
  );
  const { mode, ino } = statSync(host.path('real.toml'));
  expect([mode & 0o777, lstatSync(host.path('my.toml')).isSymbolicLink()]).toEqual([0o640, true]);
  expect(readdirSync(host.path('')).sort()).toEqual(['alsa.conf', 'my.toml', 'real.toml']);

  expect((await setUp(host, ...flags)).stdout).toContain('has these values already');
  expect(statSync(host.path('real.toml')).ino).toBe(ino);
});

test('a config that is not there is made, and a loose name for the adapter is pointed out', async () => {
  const host = scratchHost();
  host.addUsbSerial(0, 'FT232R', 'A50285BI');

  const { status, stderr } = await setUp(host, '--port', '/dev/ttyUSB0');

  expect([status, host.read('my.toml')]).toEqual([0, '[ibus]\nport = "/dev/ttyUSB0"\n']);
  expect(stderr).toContain('this one is always /dev/serial/by-id/usb-FT232R_A50285BI');
});

test.each([
  ['broken TOML', '[ibus\n', ['--port', '/dev/x'], /line 1, column \d+: not valid TOML/],
  ['an unknown key', '[ibus]\nprot = 1\n', ['--port', '/dev/x'], /did you mean "ibus.port"/],
  ['a value in place of a table', 'ibus = 3\n', ['--port', '/dev/x'], /ibus must be a table/],
  ['an empty name', MINE, ['--speaker', ''], /--speaker.*must not be empty/],
  ['a folder as the config', MINE, ['--port', '/dev/x', '--config', '.'], /not an ordinary file/],
])('%s is named, and nothing changes', async (_case, content, flags, message) => {
  const host = scratchHost({ 'my.toml': content });

  expect(await setUp(host, ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(host.read('my.toml')).toBe(content);
});

test('with neither a terminal nor --yes, it says what to give', async () => {
  const { status, stderr } = await runCli(['setup'], { env: scratchHost().env });

  expect([status, stderr]).toEqual([2, expect.stringContaining('give --yes')]);
});

describeNeeding(['root'], 'as a user', () => {
  const NOBODY = 65_534;

  /** That user may not be able to reach this checkout, so the command is copied. */
  function hostForNobody() {
    const host = scratchHost({ 'etc/dashbridge/config.toml': MINE, 'closed/my.toml': MINE });
    chmodSync(host.path(''), 0o755);
    cpSync('dist/cli', host.path('cli'), { recursive: true });
    const run = (...words) =>
      spawnSync(process.execPath, [host.path('cli/main.js'), ...words], {
        uid: NOBODY,
        gid: NOBODY,
        cwd: host.path(''),
        env: host.env,
        encoding: 'utf8',
      });
    return { host, run };
  }

  test("a file of the user's own can be changed, even in another's folder", () => {
    const { host, run } = hostForNobody();
    const path = host.path('closed/my.toml');
    const words = ['setup', '--yes', '--config', path, '--port', '/dev/x'];
    expect(run(...words)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('permission is denied'),
    });

    chownSync(path, NOBODY, NOBODY);

    expect(run(...words)).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(path, 'utf8')).toBe(MINE.replace('/dev/ibus', '/dev/x'));
    expect(readdirSync(dirname(path))).toEqual(['my.toml']);
  });

  test('the installed config needs sudo, and both commands say so', () => {
    const { host, run } = hostForNobody();
    chmodSync(host.path('etc/dashbridge/config.toml'), 0o640);

    for (const words of [['doctor'], ['setup', '--yes', '--port', '/dev/x']])
      expect(run(...words)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('with sudo'),
      });
  });
});
