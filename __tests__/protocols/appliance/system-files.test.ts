import { expect, test } from '@jest/globals';

import { maskedCheckText } from '../../../protocols/appliance/report-mask.js';
import {
  changedLines,
  withBootLines,
  withHandsFreeClass,
  withoutConsoleOn,
  withoutMiniUartBluetooth,
} from '../../../protocols/appliance/system-files.js';

const withUart = (text) => withBootLines(text, ['enable_uart=1']);
const withoutSerial = (text) => withoutConsoleOn(text, ['serial0']);

test.each([
  [withUart, 'arm_boost=1', 'arm_boost=1\nenable_uart=1\n'],
  [withUart, '[pi5]\r\nenable_uart=1\r\n', '[pi5]\r\nenable_uart=1\r\n[all]\r\nenable_uart=1\r\n'],
  [withUart, 'enable_uart=1\nenable_uart=0\n', 'enable_uart=1\nenable_uart=0\nenable_uart=1\n'],
  [withUart, '#enable_uart=1\n', '#enable_uart=1\nenable_uart=1\n'],
  [
    withoutMiniUartBluetooth,
    'a=1\ndtoverlay=miniuart-bt,krnbt\n',
    'a=1\n#dtoverlay=miniuart-bt,krnbt\n',
  ],
  [withoutSerial, 'console=serial0,115200 console=tty1 rootwait\n', 'console=tty1 rootwait\n'],
  [withoutSerial, 'netconsole=serial0 console=serial0\n', 'netconsole=serial0 \n'],
  [
    withHandsFreeClass,
    '[General]\n#Class = 0x000100\n\n[GATT]\n',
    '[General]\n#Class = 0x000100\nClass = 0x200408\n\n[GATT]\n',
  ],
  [
    withHandsFreeClass,
    '[General]\r\nName = $&\r\nClass=0x41C\r\n',
    '[General]\r\nName = $&\r\nClass = 0x200408\r\n',
  ],
  [
    withHandsFreeClass,
    '[General]\n[Other]\nClass = 1\n',
    '[General]\nClass = 0x200408\n[Other]\nClass = 1\n',
  ],
  [withHandsFreeClass, '[Policy]', '[Policy]\n[General]\nClass = 0x200408\n'],
])('edit %#, and no more the second time', (edit, before, after) => {
  expect([edit(before), edit(after)]).toEqual([after, after]);
});

test('a line that is added again is shown', () => {
  expect(changedLines('a\nb\n', 'a\n#b\na\n')).toEqual(['- b', '+ #b', '+ a']);
});

test.each([
  ['adapter B8:27:EB:12:34:56', 'adapter [address]'],
  ['heard D0 0A 80 54 46 50 12 34 50 00 00 04', 'heard [frame]'],
  [
    'set ibus.port = "/dev/serial/by-id/usb-FTDI_A50285BI-if00-port0"',
    'set ibus.port = "/dev/serial/by-id/[adapter]',
  ],
  ['/home/jo smith/state cannot be written', '[path] cannot be written'],
  ['found at /home/jo/bin/mpv, see docs/wiring.md', 'found at [path], see docs/wiring.md'],
  ['call is waiting to be restarted: no name in "Jo"', 'call is waiting to be restarted'],
  ['/dev/ibus is not there', '/dev/ibus is not there'],
])('a report says "%s" as "%s"', (text, masked) => {
  expect(maskedCheckText(text, ['/home/jo smith/state', '/dev/ibus'])).toBe(masked);
});
