import { expect, test } from '@jest/globals';

import {
  changeClassOfDevice,
  decodeClassOfDevice,
  encodeClassOfDevice,
  kindOfDevice,
} from '../../../protocols/bluetooth/class-of-device.js';
import { parseUuid, SERVICES } from '../../../protocols/bluetooth/uuids.js';

test("a smartphone's class is read and written", () => {
  const services = ['networking', 'capturing', 'objectTransfer', 'telephony'];

  expect(decodeClassOfDevice(0x5a020c)).toEqual({ major: 'phone', minor: 3, services });
  expect(encodeClassOfDevice({ major: 'phone', minor: 3, services })).toBe(0x5a020c);
});

test.each([
  ['setDevice', 0x60020c],
  ['addServices', 0x680420],
  ['removeServices', 0x200420],
  ['setDeviceAddServices', 0x68020c],
  ['replace', 0x48020c],
])('%s makes %i', (change, expected) => {
  expect(changeClassOfDevice(0x600420, 0x48020c, change)).toBe(expected);
});

test.each([
  ['a phone whose services are not known yet', 0x5a020c, [], 'phone'],
  ['a laptop', 0x10010c, [SERVICES.audioSource, SERVICES.audioSink], 'phone'],
  [
    'a speaker that can also send',
    0x240414,
    [SERVICES.audioSource, SERVICES.audioSink],
    'headphones',
  ],
  ['a remote control', 0x00050c, [], 'input'],
  ['a diagnostic dongle', 0x001f00, [SERVICES.serialPort], 'other'],
])('%s is known for what it is', (_, classOfDevice, uuids, kind) => {
  expect(kindOfDevice(classOfDevice, uuids)).toBe(kind);
});

test.each(['110b', '0x110B', '0000110B', ' 0000110B-0000-1000-8000-00805F9B34FB'])(
  '"%s" is the audio sink service',
  (text) => expect(parseUuid(text)).toBe(SERVICES.audioSink),
);
