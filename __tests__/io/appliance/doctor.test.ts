import { join } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import {
  checkNode,
  checkProgram,
  checkStateFolder,
} from '../../../io/appliance/doctor/software.js';
import { checkAlsaDevice, checkSoundServers } from '../../../io/appliance/doctor/sound.js';
import { checkUart, serialDevices } from '../../../io/appliance/doctor/uart.js';
import { scratchFolder } from '../../support/scratch.js';
import { scratchHost } from '../../support/scratch-host.js';

const host = (files, links = {}) => scratchHost(files, links).files;

const problems = (findings) =>
  findings.filter(({ remedy }) => remedy).map(({ status, check }) => `${status}: ${check}`);

describe('the serial device', () => {
  const PI = {
    'proc/device-tree/model': 'Raspberry Pi 4 Model B Rev 1.4\0',
    'dev/ttyS0': '',
    'dev/ttyAMA0': '',
  };

  test("a fresh Pi's serial0 is the mini UART, with the console on it", () => {
    const files = host(
      { ...PI, 'sys/class/tty/console/active': 'ttyS0 tty1\n' },
      { 'dev/serial0': 'ttyS0' },
    );

    expect(problems(checkUart(files, '/dev/serial0'))).toEqual([
      'fault: Mini UART',
      'fault: Serial console',
    ]);
    expect(problems(checkUart(files, '/dev/ttyAMA0'))).toEqual([]);
    expect(serialDevices(files)).toEqual(['/dev/serial0', '/dev/ttyAMA0']);
  });

  test("a PC's ttyS0 is a full UART", () => {
    expect(problems(checkUart(host({ 'dev/ttyS0': '' }), '/dev/ttyS0'))).toEqual([]);
  });

  test.each([
    ['16\n', ['warning: FTDI latency']],
    ['1\n', []],
  ])('an FTDI latency of %j', (latency, expected) => {
    const files = host(
      { 'dev/ttyUSB0': '', 'sys/bus/usb-serial/devices/ttyUSB0/latency_timer': latency },
      { 'dev/ibus': 'ttyUSB0' },
    );
    expect(problems(checkUart(files, '/dev/ibus'))).toEqual(expected);
  });
});

describe('sound', () => {
  const CARDS = {
    'proc/asound/pcm':
      '00-00: bcm2835 Headphones : bcm2835 Headphones : playback 8\n01-00: USB Audio : USB Audio : playback 1 : capture 1\n',
    'proc/asound/card0/id': 'Headphones\n',
    'proc/asound/card1/id': 'Device\n',
  };

  test.each([
    ['playback', 'default', 'ok'],
    ['playback', 'plughw:0,0', 'ok'],
    ['playback', 'hw:CARD=Devise,DEV=0', 'fault'],
    ['capture', 'plughw:Device', 'ok'],
    ['capture', 'plughw:Headphones', 'warning'],
  ])('%s on %s: %s', (direction, device, status) => {
    expect(checkAlsaDevice(host(CARDS), direction, device).status).toBe(status);
  });

  test('no card at all is a fault', () => {
    expect(checkAlsaDevice(host({}), 'playback', 'default')).toMatchObject({
      status: 'fault',
      remedy: expect.stringContaining('USB sound card'),
    });
  });

  test('a rival sound server is named, with the units to mask', () => {
    expect(checkSoundServers(host({ 'proc/1/comm': 'systemd\n' })).status).toBe('ok');
    expect(checkSoundServers(host({ 'proc/812/comm': 'pipewire\n' })).remedy).toContain(
      'mask pipewire pipewire.socket',
    );
  });
});

test('Node.js, programs and the state folder', () => {
  const findings = [
    ...['18.19.0', '20.9.0', '20.19.2', '22.0.0'].map(checkNode),
    ...['sh', 'no-such-player'].map((program) => checkProgram(program, 'video', 'mpv')),
    ...[join(scratchFolder(), 'not', 'yet'), '/dev/null/state'].map(checkStateFolder),
  ];

  expect(findings.map(({ status }) => status)).toEqual([
    'fault',
    'fault',
    'ok',
    'ok',
    'ok',
    'warning',
    'ok',
    'warning',
  ]);
});
