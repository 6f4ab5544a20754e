import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { uint16 } from '../../../../protocols/bluetooth/profiles/data-element.js';
import {
  hidRecord,
  offers,
  readHidInfo,
  readSerialService,
} from '../../../../protocols/bluetooth/profiles/records.js';
import {
  decodeRecords,
  decodeResponse,
  encodeRecords,
  encodeRequest,
} from '../../../../protocols/bluetooth/profiles/sdp.js';
import { Failure } from '../../../../protocols/kernel/failure.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';

const descriptor = new Uint8Array(300).fill(7);
const keyboard = encodeRecords([hidRecord({ name: 'Keys', subclass: 'keyboard', descriptor })]);

test('a search asks for every attribute of one class', () => {
  const request = encodeRequest({
    transaction: 2,
    service: 0x1101,
    continuation: Uint8Array.of(9),
  });

  expect(toHex(request)).toBe('06 00 02 00 10 35 03 19 11 01 FF FF 35 05 0A 00 00 FF FF 01 09');
});

test('a serial port is read with a full-length UUID, and a NUL after its name', () => {
  const [record] = decodeRecords(
    fromHex(
      '35 31 35 2F 09 00 01 35 11 1C 00001101 0000 1000 8000 00805F9B34FB ' +
        '09 00 04 35 0C 35 03 19 01 00 35 05 19 00 03 08 0C 09 01 00 25 03 48 69 00',
    ),
  );

  expect(offers(record, 0x1101)).toBe(true);
  expect(readSerialService(record)).toEqual({ channel: 12, name: 'Hi' });
});

test("a HID record keeps a long descriptor, and the maker's ids come from a second record", () => {
  const deviceId = new Map([
    [0x0201, uint16(0x1234)],
    [0x0202, uint16(0x5678)],
  ]);

  expect(readHidInfo(decodeRecords(keyboard)[0], deviceId)).toMatchObject({
    ...{ descriptor, name: 'Keys', subclass: 0x40, bootDevice: true, virtualCable: true },
    ...{ vendorId: 0x1234, productId: 0x5678 },
  });
});

test('a refusal, a cut and endless nesting are each named', () => {
  const nested = Array.from({ length: 40 }, (_, depth) => [0x35, 2 * (39 - depth)]).flat();

  expect(() => decodeResponse(fromHex('01 00 00 00 02 00 03'))).toThrow('refused with error 3');
  expect(() => decodeResponse(fromHex('07 00 00 00 05 00 09 35 00 00'))).toThrow('damaged');
  expect(() => decodeRecords(keyboard.subarray(0, 50))).toThrow('cut short');
  expect(() => decodeRecords(Uint8Array.from(nested))).toThrow('too deeply');
});

test('a damaged record is read or refused, and never throws anything else', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(keyboard.length - 1), fc.nat(255))), (changes) => {
      const bytes = keyboard.slice();
      for (const [index, byte] of changes) bytes[index] = byte;
      try {
        for (const record of decodeRecords(bytes)) {
          readSerialService(record);
          readHidInfo(record, record);
        }
        return true;
      } catch (error) {
        return error instanceof Failure;
      }
    }),
  );
});
