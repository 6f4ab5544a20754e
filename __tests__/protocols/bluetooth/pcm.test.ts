import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { pcmConverter } from '../../../protocols/bluetooth/pcm.js';

const format = (sampleRate, channels) => ({ sampleRate, bitDepth: 16, channels });
const bytesOf = (...samples) => new Uint8Array(Int16Array.from(samples).buffer);
const samplesOf = (bytes) => [...new Int16Array(Uint8Array.from(bytes).buffer)];

test('a higher rate fills in between, and mono goes to both sides', () => {
  const convert = pcmConverter(format(8_000, 1), format(16_000, 2));

  expect(samplesOf(convert(bytesOf(0, 100, -100)))).toEqual([0, 0, 50, 50, 100, 100, 0, 0]);
});

test('stereo becomes the mean of its sides', () => {
  const convert = pcmConverter(format(8_000, 2), format(8_000, 1));

  expect(samplesOf(convert(bytesOf(32_767, 32_767, 100, -300, 0, 0)))).toEqual([32_767, -100]);
});

test('the result does not depend on where the chunks are cut', () => {
  const formats = fc.tuple(fc.constantFrom(8_000, 44_100, 48_000), fc.constantFrom(1, 2));
  fc.assert(
    fc.property(
      formats,
      formats,
      fc.array(fc.uint8Array({ maxLength: 40 })),
      (from, to, chunks) => {
        const converter = () => pcmConverter(format(...from), format(...to));
        const whole = converter()(Buffer.concat(chunks));
        expect([...Buffer.concat(chunks.map(converter()))]).toEqual([...whole]);
      },
    ),
  );
});
