import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { decodeCodec, encodeCodec } from '../../../protocols/bluetooth/codec.js';
import { fromHex } from '../../../protocols/kernel/hex.js';

test.each([
  [
    0,
    '21 15 02 35',
    {
      ...{ codec: 'sbc', sampleRate: 44_100, channelMode: 'jointStereo', blockLength: 16 },
      ...{ subbands: 8, allocation: 'loudness', minBitpool: 2, maxBitpool: 53 },
    },
  ],
  [2, '80 01 04 03 E8 00', { codec: 'aac', sampleRate: 44_100, channels: 2, bitRate: 256_000 }],
  [2, '80 00 88 01 F4 00', { codec: 'aac', sampleRate: 48_000, channels: 1, bitRate: 128_000 }],
])('codec %i with %s is read and written', (type, hex, configuration) => {
  expect(decodeCodec(type, fromHex(hex))).toEqual(configuration);
  expect(encodeCodec(configuration)).toEqual(fromHex(hex));
});

test.each([
  [0xff, '4F 00 00 00 01 00 22'],
  [0, '21 15'],
  [0, '01 15 02 35'],
])('codec %i with %s is "other"', (codecType, hex) => {
  expect(decodeCodec(codecType, fromHex(hex))).toEqual({ codec: 'other', codecType });
});

test('any bytes give a configuration that survives a round trip', () => {
  fc.assert(
    fc.property(fc.constantFrom(0, 2), fc.uint8Array({ maxLength: 8 }), (type, bytes) => {
      const configuration = decodeCodec(type, bytes);
      if (configuration.codec === 'other') return;
      expect(decodeCodec(type, encodeCodec(configuration))).toEqual(configuration);
    }),
  );
});
