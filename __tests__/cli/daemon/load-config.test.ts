import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';

import { loadConfig } from '../../../cli/daemon/load-config.js';
import { runCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';

const TEXT = '# Grüße\n[ibus]\nport = "/dev/büs"\n\n[power]\ndelay_s = 5\n';
const CRLF = TEXT.replaceAll('\n', '\r\n');

test.each([
  ['UTF-8', TEXT],
  ['UTF-8 with a mark and CRLF', `\ufeff${CRLF}`],
  ['UTF-16 LE', Buffer.from(`\ufeff${CRLF}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${CRLF}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(CRLF, 'utf16le')],
  ['CR alone', TEXT.replaceAll('\n', '\r')],
  [
    'a code page in a comment',
    Buffer.concat([Buffer.from('# Grüße\n', 'latin1'), Buffer.from(TEXT)]),
  ],
])('a config saved as %s reads the same', async (_how, content) => {
  expect(await loadConfig(configFile(content))).toMatchObject({
    ibus: { port: '/dev/büs' },
    power: { delay_s: 5 },
  });
});

test('a flag overrides its key, and leaves the rest of the table', async () => {
  const path = configFile('[ibus]\nport = "/dev/a"\ncts = true');

  expect((await loadConfig(path, { ibus: { port: '/dev/b', cts: undefined } })).ibus).toEqual({
    port: '/dev/b',
    cts: true,
  });
});

test.each([
  ['[ibus]\nprot = "x"', 'unknown key "ibus.prot" (did you mean "ibus.port"?)'],
  ['[ibsu]\nport = "x"', 'unknown key "ibsu" (did you mean "ibus"?)'],
  ['listen = "off"', 'unknown key "listen" (did you mean "http.listen"?)'],
  ['[daemon]\nstateDir = "x"', 'did you mean "daemon.state_dir"?'],
  ['[[actors]]\nid = "a"\nmodule = "a"\ninptu = {}', 'did you mean "actors.input"?'],
  ['[bluetooth]\nphone = "blues"', 'bluetooth.phone cannot be "blues" (did you mean "bluez"?)'],
  ['[ibus]\ncts = "yes"', 'ibus.cts must be true or false, not text'],
  ['[power]\ndelay_s = -1', 'power.delay_s must be at least 0'],
  ['[power]\nsleep_command = "poweroff"', 'power.sleep_command must be a list, not text'],
  ['[ibus]\nport = /dev/x', 'line 2, column 8: not valid TOML'],
  ['[ibus]\nport = “/dev/x”', 'use straight quotes'],
  [Buffer.from(TEXT, 'latin1'), 'line 3: the text is not UTF-8'],
])('%j is refused with its cause', async (content, message) => {
  await expect(loadConfig(configFile(content))).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining(message),
  });
});

test.each([
  'password = hunter2',
  'password = "hunter2',
  'url = "mqtt://me:hunter2@host"',
  'pasword = "hunter2"',
])('the error for %s does not quote the password', async (line) => {
  const { status, stderr } = await runCli([
    'run',
    '--sim',
    '--config',
    configFile(`[mqtt]\n${line}\n`),
  ]);

  expect(status).toBe(2);
  expect(stderr).toMatch(/^dashbridge: In .*config.toml.*\n$/);
  expect(stderr).not.toContain('hunter2');
});

test.each([
  ['/dev/zero', 'too large for a config'],
  ['/no/such.toml', 'there is no such file'],
  ['/', 'it is a folder'],
])('%s is no config', async (path, message) => {
  await expect(loadConfig(path)).rejects.toThrow(message);
});

test('the sample config is valid as it is, and with every key switched on', async () => {
  const sample = readFileSync('deploy/config.toml', 'utf8');

  expect((await loadConfig(configFile(sample))).ibus.port).toBe('/dev/ibus');
  expect((await loadConfig(configFile(sample.replace(/^# /gm, '')))).actors).toHaveLength(1);
});
