import { expect, test } from '@jest/globals';

import { checkDeviceClass, checkHid, checkRadioSpeed } from '../../../io/appliance/doctor/radio.js';
import { scratchHost } from '../../support/scratch-host.js';

test.each([
  [0x6c0000, 'warning'],
  [0x00010c, 'warning'],
  [0x2c0408, 'ok'],
  [0x200420, 'ok'],
])('the class %d: %s', (classOfDevice, status) => {
  expect(checkDeviceClass(classOfDevice).status).toBe(status);
});

test.each([
  [230_400, 'fault'],
  [3_000_000, 'ok'],
])('a radio at %d baud: %s, and a dongle beside it is not judged', (baud, status) => {
  const cell = Buffer.alloc(4);
  cell.writeUInt32BE(baud);
  const { files } = scratchHost({ 'sys/class/bluetooth/hci0/device/of_node/max-speed': cell });

  expect(['hci0', 'hci1'].map((radio) => checkRadioSpeed(files, radio).status)).toEqual([
    status,
    'skipped',
  ]);
});

test.each([
  [[], '0000000000000000', ['warning', 'warning']],
  [['-P', 'input'], '0000000000000400', ['ok', 'ok']],
  [['--noplugin=sap,input'], '0000000000002000', ['ok', 'warning']],
  [['-p', 'a2dp,input'], '000001ffffffffff', ['warning', 'ok']],
])('HID with bluetoothd %j and the capabilities %s', (options, capabilities, statuses) => {
  const { files } = scratchHost({
    'proc/7/comm': 'bluetoothd\n',
    'proc/7/cmdline': ['/usr/libexec/bluetooth/bluetoothd', ...options, ''].join('\0'),
    'proc/9/status': `Name:\tnode\nCapEff:\t${capabilities}\n`,
  });

  expect(checkHid(files, 9).map(({ status }) => status)).toEqual(statuses);
});
