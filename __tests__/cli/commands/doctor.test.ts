import { expect, test } from '@jest/globals';

import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { runCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';
import { scratchHost } from '../../support/scratch-host.js';

const IGNITION_ON = '80 04 BF 11 03 29';
const IGNITION_OFF = '80 04 BF 11 00 2A';

async function examine({ says, echoes = false, seconds = 60, answers = {}, settings = '' }) {
  const { path, farEnd, close } = openPseudoTerminal();
  let sent = 0;
  farEnd.on('data', (bytes) => {
    sent += bytes.length;
    if (echoes) farEnd.write(bytes);
    if (answers[toHex(bytes)]) farEnd.write(fromHex(answers[toHex(bytes)]));
  });
  const car = setInterval(() => farEnd.write(fromHex(says)), 100);
  const config = configFile(
    `http.listen = "off"\n[bluetooth]\nphone = "none"\n[settings]\n${settings}`,
  );
  const { status, stdout } = await runCli(
    ['doctor', '--json', '--config', config, '--port', path, '--seconds', `${seconds}`],
    { env: scratchHost().env },
  );
  clearInterval(car);
  close();
  const findings = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const [traffic, echo] = findings
    .slice(-2)
    .map((finding) => `${finding.status}: ${finding.detail}`);
  const rivals = findings
    .filter(({ check }) => check === 'Rival modules')
    .map((finding) => `${finding.status}: ${finding.detail}`);
  return { status, traffic, echo, rivals, sent };
}

test('a talking car and an adapter that echoes pass', async () => {
  expect(await examine({ says: IGNITION_ON, echoes: true })).toMatchObject({
    status: 0,
    traffic: `ok: heard ${IGNITION_ON}`,
    echo: 'ok: our own frame came back',
    rivals: [expect.stringMatching(/^ok/)],
  });
});

test.each([
  ['', ['CD changer', 'telephone']],
  ['hands_free = false', ['CD changer']],
])('with the settings "%s", the rivals are %j', async (settings, names) => {
  const answers = { '68 03 18 01 72': '18 04 FF 02 00 E1', '50 03 C8 01 9A': 'C8 04 50 02 30 AE' };

  expect(await examine({ says: IGNITION_ON, echoes: true, answers, settings })).toMatchObject({
    status: 0,
    rivals: names.map((name) => `warning: The car's own ${name} is on the bus`),
  });
});

test('a missing echo is only a warning', async () => {
  expect(await examine({ says: IGNITION_ON })).toMatchObject({
    status: 0,
    echo: expect.stringMatching(/^warning/),
  });
});

test.each([
  ['a silent bus', { says: '', seconds: 0.3 }, /^fault: nothing was heard/],
  ['noise', { says: 'FF FF FF', seconds: 2 }, /^fault: \d+ bytes came, but no frame/],
  ['a car with the key out', { says: IGNITION_OFF }, /^ok/],
])('%s is sent nothing', async (_case, car, traffic) => {
  expect(await examine(car)).toMatchObject({
    traffic: expect.stringMatching(traffic),
    echo: expect.stringMatching(/^skipped/),
    sent: 0,
  });
});

test('on a bare machine, every fault comes with its remedy', async () => {
  const { env } = scratchHost();

  const { status, stdout, stderr } = await runCli(
    ['doctor', '--config', configFile('http.listen = "off"'), '--port', '/no/adapter'],
    { env },
  );

  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(/FAULT +BlueZ +Cannot use D-Bus.*\n +→ install dbus/);
  expect(stdout).toMatch(/warning +mpv +not found.*\n +→ sudo apt install mpv/);
  expect(stdout).toMatch(/FAULT +Serial port +\/no\/adapter is not there\n +→ plug the adapter in/);
});

test('with no adapter named, it lists the USB serial devices and their makers', async () => {
  const host = scratchHost();
  const device = [
    'P: /devices/usb1/tty/ttyUSB7',
    'N: ttyUSB7',
    'E: DEVNAME=/dev/ttyUSB7',
    'E: ID_VENDOR_ENC=FTDI',
    'E: ID_VENDOR_ID=0403',
    'E: ID_MODEL_ID=6001',
  ];
  host.standIn('udevadm', `echo '${device.join('\n')}'`);
  const config = configFile('bluetooth.phone = "none"\nhttp.listen = "off"');
  const { stdout } = await runCli(['doctor', '--config', config], { env: host.env });
  expect(stdout).toContain('Serial devices here: /dev/ttyUSB7 (FTDI 0403:6001)');
});
