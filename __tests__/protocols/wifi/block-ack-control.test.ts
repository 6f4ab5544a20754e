import { describe, expect, test } from '@jest/globals';

import {
  BlockAckReader,
  buildBlockAck,
  parseBlockAckRequest,
  parseTriggerRequests,
} from '../../../protocols/wifi/block-ack-control.js';
import {
  buildBlockAckAction,
  parseBlockAckAction,
} from '../../../protocols/wifi/block-ack-frames.js';
import { upTo } from '../../support/wifi-captures.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const zeros = (count) => '00'.repeat(count);

function recordsOf(body) {
  const records = [];
  for (const reader = new BlockAckReader().open(body); reader.next();) {
    const { aid, tid, hasBitmap, start, size } = reader;
    const set = upTo(size).filter((place) => reader.isSet(place));
    records.push(hasBitmap ? { aid, tid, start, size, set } : { aid, tid });
  }
  return records;
}

describe('a BlockAck', () => {
  test.each([
    [64, '0'],
    [256, '4'],
    [512, '8'],
    [1024, 'a'],
  ])('has a compressed bitmap of %d numbers for the length code %s', (size, code) => {
    const body = hex(`0450 f${code}ff 05 ${zeros(size / 8 - 2)} 80`);
    const set = [0, 2, size - 1];

    expect(recordsOf(body)).toEqual([{ aid: -1, tid: 5, start: 4095, size, set }]);
    expect(buildBlockAck({ tid: 5, start: 4095 }, [4095, 1, size - 2])).toEqual(body);
  });

  test.each([
    ['basic', `0000 1000 0100 0200 0300 ${zeros(122)}`, 64],
    ['level 3 fragments', `0400 1100 21 03 ${zeros(6)}`, 16],
  ])('with a bit for each fragment is read by the first: %s', (_, text, size) => {
    expect(recordsOf(hex(text))).toEqual([{ aid: -1, tid: 0, start: 1, size, set: [0, 2] }]);
  });

  test('may answer several TIDs', () => {
    expect(recordsOf(hex(`0610 0020 1000 01${zeros(7)} 0060 2000 02${zeros(7)}`))).toEqual([
      { aid: -1, tid: 2, start: 1, size: 64, set: [0] },
      { aid: -1, tid: 6, start: 2, size: 64, set: [1] },
    ]);
  });

  test('may answer several stations, with bitmaps of any length or none', () => {
    const unassociated = `fdff ${zeros(4)} 020000000009`;
    const body = `1600 0130 1600 03000000 02e8 ${unassociated} 0300 2200 ${zeros(15)}80`;

    expect(recordsOf(hex(body))).toEqual([
      { aid: 1, tid: 3, start: 1, size: 32, set: [0, 1] },
      { aid: 2, tid: 14 },
      { aid: 3, tid: 0, start: 2, size: 128, set: [127] },
    ]);
  });

  test('that is cut covers only the numbers whose bits are there', () => {
    expect(recordsOf(hex('0400 0400 ff01'))).toMatchObject([{ size: 16, set: upTo(9) }]);
  });

  test.each(['', '04', '0400', '0400 0200 ff', '0c00 0000 ff', '1600 0100 0e00 ff'])(
    'that is too short, or of a reserved form, has no record: "%s"',
    (text) => expect(recordsOf(hex(text))).toEqual([]),
  );
});

describe('a request', () => {
  const user = (aid) => `${aid} 000000`;

  test('in an MU-BAR names each station, up to the padding', () => {
    const users = `${user('d707')} 0400 0000 ${user('0170')} 0450 1000 ${user('0200')} 0610 0010 2000 0020 3000`;

    expect(parseTriggerRequests(hex(`02${zeros(7)} ${users} ffff ffffffffffffff`))).toEqual([
      { aid: 1, tid: 5, start: 1 },
      { aid: 2, tid: 1, start: 2 },
      { aid: 2, tid: 2, start: 3 },
    ]);
  });

  test('is in no other trigger, and in no frame that ends before it does', () => {
    expect(parseTriggerRequests(hex(`00${zeros(7)} ${user('0100')} 0400 1000`))).toEqual([]);
    expect(parseTriggerRequests(hex(`02${zeros(7)} ${user('0100')} 0400 10`))).toEqual([]);
    expect(parseBlockAckRequest(hex('0400 10'))).toEqual([]);
  });
});

test('an ADDBA gives a window of 1024 in its extension element', () => {
  const body = hex('030101 0000 0300 0000 9f0120');
  const action = parseBlockAckAction(body);

  expect(action).toMatchObject({ action: 'response', size: 1024 });
  expect(buildBlockAckAction(action)).toEqual(body);
});
