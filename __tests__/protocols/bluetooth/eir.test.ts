import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { decodeEir, encodeEir } from '../../../protocols/bluetooth/eir.js';
import { SERVICES } from '../../../protocols/bluetooth/uuids.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';

test('fields are written as length, type and little-endian data', () => {
  const eir = { name: 'BMW', txPowerDbm: -4, uuids: [SERVICES.audioSink] };

  expect(toHex(encodeEir(eir))).toBe('04 09 42 4D 57 02 0A FC 03 03 0B 11');
});

test('every field survives a round trip', () => {
  const eir = {
    ...{
      flags: 2,
      name: 'Coupé',
      txPowerDbm: 8,
      url: '//example.org',
      manufacturerData: [255, 255],
    },
    uuids: [SERVICES.handsFree, '01234567-89ab-cdef-0123-456789abcdef'],
  };

  expect(decodeEir(encodeEir(eir))).toEqual(eir);
});

test('reading stops at padding, and at a field that is cut short', () => {
  expect(decodeEir(fromHex('02 08 41 00 02 0A 01'))).toEqual({ name: 'A' });
  expect(decodeEir(fromHex('05 05 0B 11 00 00 09 09 41'))).toEqual({ uuids: [SERVICES.audioSink] });
});

test('damaged bytes give only well-formed UUIDs', () => {
  fc.assert(
    fc.property(fc.uint8Array({ max: 20, maxLength: 240, size: 'max' }), (bytes) => {
      for (const uuid of decodeEir(bytes).uuids ?? []) expect(uuid).toMatch(/^[0-9a-f-]{36}$/);
    }),
  );
});
