import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import {
  decodeHidMessage,
  encodeHidMessage,
} from '../../../../protocols/bluetooth/profiles/hid-messages.js';
import { BOOT_KEYBOARD_DESCRIPTOR, keyOf } from '../../../../protocols/bluetooth/profiles/keys.js';
import {
  hasReport,
  keysDown,
  parseDescriptor,
} from '../../../../protocols/bluetooth/profiles/report-descriptor.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';

describe('messages', () => {
  test.each([
    ['02', { kind: 'handshake', result: 'invalidReportId' }],
    ['0F', { kind: 'handshake', result: 'fatal' }],
    ['15', { kind: 'control', operation: 'unplug' }],
    ['41', { kind: 'getReport', reportType: 'input' }],
    ['4B 07 10 02', { kind: 'getReport', reportType: 'feature', reportId: 7, maxBytes: 528 }],
    ['49 08 00', { kind: 'getReport', reportType: 'input', maxBytes: 8 }],
    ['52 01 04', { kind: 'setReport', reportType: 'output', data: Uint8Array.of(1, 4) }],
    ['60', { kind: 'getProtocol' }],
    ['70', { kind: 'setProtocol', protocol: 'boot' }],
    ['90 7D', { kind: 'setIdle', rate: 125 }],
    ['A1 03 CD 00', { kind: 'data', reportType: 'input', data: Uint8Array.of(3, 0xcd, 0) }],
  ])('%s', (hex, message) => {
    expect(decodeHidMessage(fromHex(hex))).toEqual(message);
    expect(toHex(encodeHidMessage(message))).toBe(hex);
  });

  test.each([
    ['', 'unsupportedRequest'],
    ['20', 'unsupportedRequest'],
    ['40', 'invalidParameter'],
    ['49 01', 'invalidParameter'],
    ['52', 'invalidParameter'],
    ['90', 'invalidParameter'],
  ])('"%s" deserves %s', (hex, result) => {
    expect(decodeHidMessage(fromHex(hex))).toEqual({ kind: 'malformed', result });
  });

  test('whatever is read can be written, and reads the same again', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 5 }), (packet) => {
        const message = decodeHidMessage(packet);
        fc.pre(message.kind !== 'malformed');
        expect(decodeHidMessage(encodeHidMessage(message))).toEqual(message);
      }),
    );
  });
});

describe('report descriptors', () => {
  const keys = (descriptor, report) =>
    keysDown(parseDescriptor(fromHex(descriptor)), fromHex(report)).map(keyOf);

  test.each([
    [
      'a bit for each key, with no id',
      '05 0C 09 01 A1 01 09 B5 09 B6 09 CD 75 01 95 03 81 02 95 05 81 03 C0',
      'FD',
      ['next', 'playPause'],
    ],
    [
      'an array that counts from 1',
      '05 0C 85 02 09 B5 09 B7 15 01 25 02 75 08 95 02 81 00',
      '02 02 00',
      ['stop'],
    ],
    [
      'a key after an axis, across a byte',
      '05 01 09 30 75 07 95 01 81 06 0B B4 00 0C 00 0B B3 00 0C 00 75 01 95 02 81 02',
      '7F 01',
      ['fastForward'],
    ],
    [
      'a page that is pushed and popped',
      '05 0C A4 05 07 B4 FE 01 00 AA 09 B0 75 01 95 01 81 02',
      '01',
      ['play'],
    ],
    ['a report of another id', '05 0C 85 02 09 B5 75 01 95 01 81 02', '03 01', []],
    [
      'a count far past the report',
      '05 0C 19 00 29 FF 75 08 97 FF FF FF FF 81 00',
      'B1',
      ['pause'],
    ],
  ])('%s', (_, descriptor, report, expected) => {
    expect(keys(descriptor, report)).toEqual(expected);
  });

  test("a boot keyboard's modifiers, keys and lamps", () => {
    const fields = parseDescriptor(BOOT_KEYBOARD_DESCRIPTOR);

    expect(keysDown(fields, fromHex('01 02 FF 2C 4F 00 00 00 00'))).toEqual([
      0x700e1, 0x7002c, 0x7004f,
    ]);
    expect(['input', 'output', 'feature'].map((type) => hasReport(fields, type, 1))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('a damaged descriptor gives no more keys than the report has bits', () => {
    const damage = fc.array(fc.tuple(fc.nat(BOOT_KEYBOARD_DESCRIPTOR.length - 1), fc.nat(255)));
    fc.assert(
      fc.property(damage, fc.uint8Array(), (changes, body) => {
        const descriptor = BOOT_KEYBOARD_DESCRIPTOR.slice();
        for (const [index, byte] of changes) descriptor[index] = byte;
        const report = Uint8Array.of(1, ...body);
        expect(keysDown(parseDescriptor(descriptor), report).length).toBeLessThanOrEqual(
          8 * report.length,
        );
      }),
    );
  });
});
