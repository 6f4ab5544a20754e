import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { MessageLayout } from '../../../../io/bluetooth/dbus/message-layout.js';
import { toHex } from '../../../../protocols/kernel/hex.js';

describe.each([
  {
    wordBytes: 4 as const,
    headerBytes: 28,
    controlAt: 16,
    control: '10 00 00 00 01 00 00 00 01 00 00 00 07 00 00 00',
  },
  {
    wordBytes: 8 as const,
    headerBytes: 56,
    controlAt: 32,
    control: '14 00 00 00 00 00 00 00 01 00 00 00 01 00 00 00 07 00 00 00 00 00 00 00',
  },
])('with words of $wordBytes bytes', ({ wordBytes, headerBytes, controlAt, control }) => {
  const layout = new MessageLayout(wordBytes);

  test("the structures have Linux's sizes and offsets", () => {
    const header = layout.header(0x1000n, { address: 0xf000_2000n, length: 24 });

    expect(header).toHaveLength(headerBytes);
    expect(header.readUInt32LE(controlAt)).toBe(0xf000_2000);
    expect(layout.controlLength(header)).toBe(24);
    expect(toHex(layout.encodeDescriptors([7]))).toBe(control);
  });

  test('descriptors are found in each of several control messages', () => {
    const list = fc.array(fc.nat(65_535), { maxLength: 9 });
    fc.assert(
      fc.property(fc.array(list, { maxLength: 3 }), (lists) => {
        const bytes = Buffer.concat(lists.map((each) => layout.encodeDescriptors(each)));
        expect(layout.decodeDescriptors(bytes)).toEqual(lists.flat());
      }),
    );
  });
});
