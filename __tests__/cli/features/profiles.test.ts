import { expect, test } from '@jest/globals';

import { runCli, startCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';

test('the daemon turns on what the config asks for, and ends cleanly', async () => {
  const config = configFile('[spp]\nibus = true\n[hid]\nmedia_keys = true\nvideo_remote = true\n');
  const daemon = startCli(['run', '--sim', '--listen', 'off', '--config', config]);

  for (const title of ['I-Bus serial port', 'HID device', 'video remote']) {
    await daemon.printed(new RegExp(`${title} is on`));
  }

  const { status, stdout, stderr } = await daemon.stop();
  expect(status).toBe(0);
  expect(stdout + stderr).not.toContain('is off');
});

test('what a phone has read over SPP is a log for "ibus decode"', async () => {
  const input = '50 04 68 3B 01 06\r\n# frames left out: 12\r\n68 03 18 01 72\r\n';

  const { stdout, stderr } = await runCli(['ibus', 'decode', '--json', '-'], { input });

  const frames = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).raw);
  expect([frames, stderr]).toEqual([['50 04 68 3B 01 06', '68 03 18 01 72'], '']);
});
