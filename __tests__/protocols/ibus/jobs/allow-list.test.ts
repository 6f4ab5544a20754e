import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { isAllowedFrame } from '../../../../protocols/ibus/jobs/allow-list.js';
import { bodyVariant } from '../../../../protocols/ibus/jobs/body-jobs.js';
import {
  lightJob,
  lightVariant,
  readLightInputs,
} from '../../../../protocols/ibus/jobs/light-jobs.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';
import { withChecksum } from '../../../support/frames.js';

const E39 = { body: 'GM1', light: 'LCM III' };
const E46 = { body: 'ZKE5', light: 'LSZ' };
const MINI = { body: 'BC1', light: null };
const UNKNOWN = { body: null, light: null };

describe('the allow-list', () => {
  test.each([
    ['an ordinary frame', '18 04 FF 02 01 E0', [E39, E46, MINI, UNKNOWN]],
    ['identifying a module', '3F 03 D0 00 EC', [E39, E46, MINI, UNKNOWN]],
    ['ending a job', '3F 03 D0 9F 73', [E39, E46, MINI, UNKNOWN]],
    ["a GM1's lock toggle", '3F 06 00 0C 00 0B 01 3F', [E39]],
    ["a ZKE5's lock", '3F 05 00 0C 4F 01 78', [E46]],
    ["an LCM's indicator", '3F 0F D0 0C 00 00 80 00 00 00 00 00 00 FF 00 00 93', [E39]],
    ["an LSZ's indicator", '3F 12 D0 0C 00 00 FF 50 00 00 00 00 00 FF 00 00 00 00 00 A1', [E46]],
    ["an E39's mirror", '3F 06 00 0C 01 31 01 04', [E39]],
    ["an E53's mirror", '3F 06 00 0C 01 39 01 0C', []],
    ['another output of the body module', '3F 05 00 0C 52 01 65', []],
    ['a lock job for another module', '3F 05 72 0C 4F 01 0A', []],
    ['a lock job from another sender', '18 05 00 0C 4F 01 5F', []],
    ['writing coding data', '3F 05 D0 09 00 01 E2', []],
  ])('%s', (_, hex, cars) => {
    const allowedIn = [E39, E46, MINI, UNKNOWN].filter((car) => isAllowedFrame(fromHex(hex), car));
    expect(allowedIn).toEqual(cars);
  });

  test('a light job may copy any input, but drive no other output', () => {
    const job = lightJob(
      'LCM III',
      { indicator: 'left', parkingLamps: true },
      readLightInputs(Array(32).fill(7)),
    );
    const changeablePlaces = [9, 10];
    fc.assert(
      fc.property(fc.nat(11), fc.constantFrom(0x02, 0x04, 0x08, 0x10), (place, bit) => {
        const frame = withChecksum(0x3f, 0xd0, 0x0c, job.with(place, job[place] ^ bit));
        expect(isAllowedFrame(frame, E39)).toBe(changeablePlaces.includes(place));
      }),
    );
  });
});

describe('module variants', () => {
  test.each([
    [0x1f, 'ZKE4'],
    [0x22, 'GM1'],
    [0x23, null],
    [0x85, 'GM6'],
    [0x56, 'ZKE5 S12'],
    [0xa3, 'BC1RD'],
  ])('body index %i is %s', (index, variant) => expect(bodyVariant(index)).toBe(variant));

  test.each([
    [0x0f, 0, 'LME38'],
    [0x11, 0, 'LCM_A'],
    [0x12, 0x16, 'LCM II'],
    [0x12, 0x17, 'LCM III'],
    [0x12, 0x18, null],
    [0x15, 0, null],
    [0x2f, 0, 'LSZ'],
    [0x40, 0, 'LM2'],
    [0x41, 0, null],
  ])('light index %i with coding %i is %s', (index, coding, variant) => {
    expect(lightVariant(index, coding)).toBe(variant);
  });

  test.each([
    ['LME38', 22, '02 00 02 40 00 00 00 17 00 00 00 00'],
    ['LCM', 32, '00 02 00 00 00 01 20 00 00 13 14 00'],
    ['LCM IV', 32, '00 00 40 00 00 01 20 00 00 13 14 00'],
    ['LM2', 32, '00 00 FF 80 02 08 00 0B 00 13 14 16 00 00 00'],
  ])("the %s's job copies each input from its place in the reply", (variant, size, job) => {
    // Each byte of the reply holds its own offset in the frame.
    const inputs = readLightInputs(Array.from({ length: size }, (_, place) => place + 4));
    expect(toHex(lightJob(variant, { indicator: 'right', parkingLamps: true }, inputs))).toBe(job);
  });
});
