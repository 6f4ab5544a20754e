import { expect, test } from '@jest/globals';

import { usbSerialDevices, wrongDeviceProblem } from '../../../io/appliance/adapters.js';
import { checkAdapterName } from '../../../io/appliance/doctor/uart.js';
import { scratchHost } from '../../support/scratch-host.js';

function withDevices(...devices) {
  const host = scratchHost({}, { 'dev/ibus': 'ttyUSB0' });
  devices.forEach(([product, serial], number) => host.addUsbSerial(number, product, serial));
  return host.files;
}

test.each([
  ['a serial number of its own', [['FT232R', 'A50285BI']], '/dev/serial/by-id/usb-FT232R_A50285BI'],
  ['none', [['CH340']], '/dev/serial/by-path/usb-0:0'],
  ["the factory's", [['CP2102', '0001']], '/dev/serial/by-path/usb-0:0'],
  [
    "a clone's",
    [
      ['FT232R', 'A5'],
      ['FT232R', 'A5'],
    ],
    '/dev/serial/by-path/usb-0:0',
  ],
])('the stable path of an adapter with %s', (_case, devices, path) => {
  const files = withDevices(...devices);

  expect(usbSerialDevices(files)[0].stablePath).toBe(path);
  expect(checkAdapterName(files, path)).toMatchObject([{ status: 'ok' }]);
  expect(checkAdapterName(files, '/dev/ibus')).toMatchObject([
    { status: 'warning', remedy: expect.stringContaining(path) },
  ]);
});

test('silence is a problem only on a name that a second device could have taken', () => {
  const two = withDevices(['GPS', 'G1'], ['FT232R', 'A5']);

  expect(wrongDeviceProblem('/dev/ibus', two)).toContain('any of 2 USB serial devices');
  expect(wrongDeviceProblem('/dev/serial/by-id/usb-FT232R_A5', two)).toBeUndefined();
  expect(wrongDeviceProblem('/dev/ibus', withDevices(['FT232R', 'A5']))).toBeUndefined();
});
