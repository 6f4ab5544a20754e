import { once } from 'node:events';
import { createServer } from 'node:net';

import { afterEach, expect, test } from '@jest/globals';

import { encodeFrame } from '../../../protocols/ibus/frame.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { runCli, startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { scratchHost } from '../../support/scratch-host.js';

const CALLER = Buffer.from('Jo Private');
const CAR = [
  encodeFrame({ src: 0x80, dst: 0xbf, command: 0x11, data: [0x03] }),
  encodeFrame({ src: 0x68, dst: 0x3b, command: 0x23, data: [0x62, 0x10, ...CALLER] }),
  fromHex('18 04 FF 02 00 E1'),
];
const PRIVATE = new RegExp(`Jo Private|Jo's|token-of-jo|pass-of-jo|jo-home|4A ?6F ?20 ?50`, 'i');

let stopCar;
afterEach(() => stopCar?.());

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A bridge on a talking car that still has its own changer. */
async function runningBridge() {
  const { path, farEnd, close } = openPseudoTerminal();
  farEnd.on('data', (bytes) => farEnd.write(bytes));
  const talking = setInterval(() => farEnd.write(Buffer.concat(CAR)), 200);
  stopCar = () => (clearInterval(talking), close());
  const host = scratchHost();
  host.write(
    'config.toml',
    `ibus.port = "${path}"
    daemon.state_dir = "${host.path('jo-home')}"
    bluetooth = { phone = "none", name = "Jo's car" }
    power.sleep_command = ["true", "pass-of-jo"]
    http = { listen = "127.0.0.1:${await freePort()}", token = "token-of-jo ü" }`,
  );
  const config = ['--config', host.path('config.toml')];
  const daemon = startCli(['run', ...config], { env: host.env });
  await daemon.printed(/The inspector is at/);
  await daemon.printed(/own CD changer/);
  const doctor = (...flags) => runCli(['doctor', ...config, ...flags], { env: host.env });
  return { host, daemon, doctor };
}

test('the doctor asks a running bridge, and its report is whole, masked and can be replayed', async () => {
  const { host, daemon, doctor } = await runningBridge();
  const file = host.path('report.json');

  const { status, stdout } = await eventually(async () => {
    const result = await doctor('--report', file);
    expect(JSON.parse(host.read('report.json')).modules.heard).toContain('RAD');
    return result;
  });

  expect(status).toBe(0);
  expect(stdout).toMatch(
    /ok +Service[^]*held by the bridge\nwarning +Rival modules +The car's own CD changer[^]*ok +Bus traffic/,
  );
  expect(host.read('report.json')).not.toMatch(PRIVATE);
  const report = JSON.parse(host.read('report.json'));
  expect(report).toMatchObject({
    format: 'dashbridge-report',
    version: 1,
    versions: { node: process.versions.node },
    config: { bluetooth: { phone: 'none' } },
    modules: { rivals: ['changer'] },
  });
  expect(report.checks).toHaveLength(stdout.match(/^\S/gm).length);
  expect(await runCli(['replay', '-'], { input: report.recording })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/daemon +info: Xxx/),
  });

  // With the bridge stopped, the recording comes from the disk, and the doctor listens itself.
  daemon.child.kill('SIGUSR2');
  await daemon.printed(/Saved a flight recording/);
  await daemon.stop();
  host.write('jo-home/recordings/crash-1.jsonl', '{"Jo Private');
  const { stdout: text } = await doctor('--report', '-');

  expect(text).not.toMatch(PRIVATE);
  expect(JSON.parse(text)).toMatchObject({
    modules: { heard: ['CDC', 'IKE', 'RAD'] },
    notes: ['A newer recording was left out: it is damaged'],
    recording: expect.stringContaining('"masked":true'),
  });
});

test.each([
  ['config.toml', 2, /is no report/],
  ['no/folder/report.json', 1, /no such file or folder/],
])('a report to %s is refused before any check', async (name, status, message) => {
  const host = scratchHost({ 'config.toml': 'http.listen = "off"' });

  const words = ['doctor', '--config', host.path('config.toml'), '--report', host.path(name)];

  expect(await runCli(words, { env: host.env })).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(host.read('config.toml')).toBe('http.listen = "off"');
});
