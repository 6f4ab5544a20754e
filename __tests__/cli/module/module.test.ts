import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

import { afterEach, expect, test } from '@jest/globals';

import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { nullModem } from '../../io/module/null-modem.js';
import { runCli, startCli } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const JOIN = 'AT+STASTART=Garage,open-sesame';
const devices = [];
afterEach(() => devices.splice(0).forEach((device) => device.close()));

async function served() {
  const cable = nullModem();
  devices.push(cable);
  const server = startCli(['module', 'serve', '--port', cable.device]);
  await server.printed(/ready on/);
  return {
    server,
    cable,
    host: (words, options) => runCli(['module', ...words, '--port', cable.host], options),
  };
}

test('at prints the lines, and stops with status 1 at the first error', async () => {
  const { status, stdout, stderr } = await runCli([
    'module',
    'at',
    '--sim',
    'AT+RST',
    'AT+WIFISTATUS',
    'AT+UDPSTART=1',
    'AT+VERSION',
  ]);
  expect(stdout).toBe('CMDRSP:OK\nsta: 0, ap: 0, b/g/n\nCMDRSP:OK\nCMDRSP:ERROR\n');
  expect(stderr).toMatch(/^dashbridge: .*AT\+UDPSTART.*AT\+DATACTL=1 first\n$/);
  expect(status).toBe(1);
});

test('at waits for what follows a result, and tells the walk of the port', async () => {
  const { status, stdout, stderr } = await runCli([
    'module',
    'at',
    '--sim',
    '--verbose',
    JOIN,
    'AT+STAPING=192.168.4.1,1',
  ]);
  expect(stdout).toMatch(/CMDRSP:OK\n60 bytes from .*\nping end, sent cnt: 1, recv cnt: 1.*\n$/);
  expect(stderr).toMatch(/port is controlled[^]*port is open/);
  expect(status).toBe(0);
});

test('at lets a ping end before the next command, unless that command stops it', async () => {
  const words = [
    'AT+STAPING=127.0.0.1,2',
    'AT+STAPING=127.0.0.1,9999',
    'AT+STAPINGSTOP',
    'AT+VERSION',
  ];
  const { status, stdout } = await runCli(['module', 'at', '--sim', ...words]);
  expect(stdout).toMatch(
    /^CMDRSP:OK\n(60 bytes .*\n){2}ping end, sent cnt: 2, recv cnt: 2.*\nCMDRSP:OK\n/,
  );
  expect(status).toBe(0);
});

test('at sends the word after a command as its data, and prints what is fetched', async () => {
  const echo = createServer((peer) => peer.on('error', () => undefined).pipe(peer));
  devices.push(echo);
  await once(echo.listen(0, '127.0.0.1'), 'listening');
  const open = `AT+TCPSTART=${echo.address().port},127.0.0.1`;
  const words = ['AT+DATACTL=1', open, 'AT+IPSEND=0,0,0,4', 'ping', 'AT+DATARECV=1,0,0,0,4'];
  const { status, stdout } = await runCli(['module', 'at', '--sim', ...words]);
  expect(stdout).toMatch(/\nping\nCMDRSP:OK\n$/);
  expect(status).toBe(0);
});

test.each([
  [['at', 'AT+VERSION'], 2, '--port PATH'],
  [['at', '--sim', 'AT+VERSION', 'AT+A\nAT+B'], 2, 'a line end'],
  [['connect', '--sim', 'Garage', 'top,secret'], 2, 'The password contains a comma'],
  [['at', '--port', '/dev/null/none', 'AT+VERSION'], 1, '/dev/null/none'],
  [['serve', '--port', '/dev/null/none'], 1, '/dev/null/none'],
])('module %j ends with status %i and one line', async (words, status, cause) => {
  const result = await runCli(['module', ...words]);
  expect(result).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(/^dashbridge: .*\n$/),
  });
  expect(result.stderr).toContain(cause);
  expect(result.stderr).not.toContain('top,secret');
});

test('a device that never answers is a time-out', async () => {
  const terminal = openPseudoTerminal();
  devices.push(terminal);
  const result = await runCli([
    'module',
    'at',
    '--port',
    terminal.path,
    '--timeout',
    '0.1',
    'AT+VERSION',
  ]);
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('did not answer in time'),
  });
});

test('connect does not take the answer to an interrupted command for its own', async () => {
  const terminal = openPseudoTerminal();
  devices.push(terminal);
  const owed = ['ip: 10.0.0.2, mk: 255.0.0.0, gw: 10.0.0.1, dns: 10.0.0.1', 'CMDRSP:OK'];
  createInterface(terminal.farEnd).on('line', (line) => {
    const answer = line === 'AT+VERSION' ? ['EVT:version:1', 'CMDRSP:OK'] : ['CMDRSP:ERROR'];
    terminal.farEnd.write(`${[...owed.splice(0), ...answer].join('\r\n')}\r\n`);
  });

  expect(await runCli(['module', 'connect', 'Nowhere', '--port', terminal.path])).toEqual({
    status: 1,
    stdout: '',
    stderr: 'dashbridge: AT+STASTART failed: the module answered CMDRSP:ERROR\n',
  });
});

test('scan, connect and status work against a served module, which keeps its state', async () => {
  const { server, host } = await served();
  expect((await host(['scan'])).stdout).toMatch(/WPA2-AES +Garage\n/);
  const joined = await host(['connect', 'Garage', '--password-stdin'], {
    input: '\ufeffopen-sesame\r\n \r\n',
  });
  expect(joined.stdout).toMatch(/^Connected to "Garage": address 192\.168\.4\./);
  expect(JSON.parse((await host(['status', '--json'])).stdout)).toMatchObject({
    station: { ssid: 'Garage' },
    hotspot: null,
  });

  const { status, stdout, stderr } = await server.stop();
  expect(stdout + stderr).not.toContain('open-sesame');
  expect(status).toBe(0);
});

test('the daemon joins and offers what its config names, and records no password', async () => {
  const { cable } = await served();
  const [config, recording] = ['config.toml', 'run.rec'].map((name) => join(scratchFolder(), name));
  const keys = {
    port: cable.host,
    ssid: 'Garage',
    password: 'open-sesame',
    hotspot_ssid: 'Car',
    hotspot_password: 'open-barley',
  };
  writeFileSync(
    config,
    `[module]\n${Object.entries(keys)
      .map(([key, value]) => `${key} = "${value}"\n`)
      .join('')}`,
  );
  const flags = [
    '--sim',
    '--no-demo',
    '--listen',
    'off',
    '--log-level',
    'debug',
    '--record',
    recording,
  ];
  const daemon = startCli(['run', '--config', config, ...flags]);
  await daemon.printed(/Wi-Fi is on "Garage" as 192/);
  await daemon.printed(/hotspot "Car" is up/);
  const { stdout, stderr } = await daemon.stop();

  const recorded = readFileSync(recording, 'latin1');
  expect(recorded).toContain('module.station');
  expect(recorded + stdout + stderr).not.toMatch(/open-sesame|open-barley/);
  expect(await runCli(['replay', recording])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/module\.station.*connected/),
  });
});
