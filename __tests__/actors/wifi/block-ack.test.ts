import { describe, expect, test } from '@jest/globals';

import { words } from '../../../protocols/wifi/fields.js';
import { Flag, FrameType, Qos } from '../../../protocols/wifi/mac-header.js';
import {
  connected,
  numbered,
  replay,
  START_STAMP,
  STRICT,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

function agreed(terms = {}) {
  const { link, start } = connected();
  const send = (...sequences) =>
    sequences.map((sequence) => link.data(numbered(sequence), { sequence }));
  return { link, send, opening: start, start: [start, link.agree(terms)] };
}

const releases = (fates) => fates.flatMap(({ held }) => (held ? [held.releasedBy] : []));

describe('the window', () => {
  test('holds frames until the hole is filled, and says what they waited for', () => {
    const { start, send } = agreed();
    const { numbers, fates, packets } = replay([start, send(0, 2, 3), wait(10), send(1)]);

    expect(numbers).toEqual([0, 1, 2, 3]);
    expect(fates.at(-3).held).toEqual({ awaited: 1, milliseconds: 10.2, releasedBy: 'filled' });
    expect(packets.slice(1).map(({ stamp }) => Math.round(stamp) - START_STAMP)).toEqual([
      11_000, 11_000, 11_000,
    ]);
  });

  test.each([10, 64, 100, 256, 1024])('of %d slots works across the wrap', (size) => {
    const { start, send } = agreed({ start: 4090, size });
    const sequences = upTo(size).map((offset) => (4090 + offset) % 4096);

    const settings = { reorderTimeoutMs: 200 };

    expect(replay([start, send(...sequences.toReversed())], { settings }).numbers).toEqual(
      sequences,
    );
  });

  test.each([4, 64, 1024])(
    'of %d slots moves for the first number past its edge, and for none before',
    (size) => {
      const { start, send } = agreed({ size });

      expect(replay([start, send(1, size - 1, 0)]).numbers).toEqual([0, 1, size - 1]);
      expect(replay([start, send(1, size, 0)]).numbers).toEqual([1, size]);
    },
  );

  test('moves for a frame ahead, and then drops what lies behind', () => {
    const { start, send } = agreed({ size: 4 });
    const { numbers, last, fates } = replay([start, send(1, 3, 5, 0, 5, 2, 4, 2054)]);

    expect(numbers).toEqual([1, 2, 3, 4, 5]);
    expect(last(5)).toEqual([
      'behind-window',
      'duplicate',
      'delivered',
      'delivered',
      'behind-window',
    ]);
    expect(releases(fates)).toEqual(['overrun', 'filled', 'filled']);
  });

  test('gives each hole up 50 ms after the frame behind it came', () => {
    const { start, send } = agreed();
    const script = [start, send(1), wait(30), send(3), wait(30), send(0, 2, 5), wait(60), send(4)];
    const { numbers, fates } = replay(script);

    expect(numbers).toEqual([1, 2, 3, 5]);
    expect(fates.flatMap(({ held }) => held?.milliseconds ?? [])).toEqual([50, 30.2, 50]);
    expect(replay(script, { settings: { reorderTimeoutMs: 100 } }).numbers).toEqual(upTo(6));
  });

  test('follows a BAR forward only, and only for its own TID', () => {
    const { link, start, send } = agreed({ start: 10 });
    const bar = (to, tid = 0) => link.blockAckRequest({ tid, start: to });
    const { numbers, fates } = replay([
      start,
      send(11, 13, 14, 16),
      bar(5),
      bar(90, 3),
      bar(13),
      send(12, 15),
    ]);

    expect(numbers).toEqual([11, 13, 14, 15, 16]);
    expect(releases(fates)).toEqual(['bar', 'bar', 'bar', 'filled']);
  });

  test('follows a Multi-TID BAR', () => {
    const { link, start, send } = agreed();
    const bar = link.control('ap', FrameType.blockAckRequest, words(0x1006, 0x5000, 0, 0, 2 << 4));

    expect(releases(replay([start, send(1), bar]).fates)).toEqual(['bar']);
  });

  test('is bypassed by other TIDs, No-Ack frames, and frames from before the agreement', () => {
    const { link, start, send } = agreed({ start: 100 });
    const round = [5, Qos.noAck].map((qos) => link.data(numbered(qos), { qos, sequence: 110 }));

    expect(replay([start, send(98, 101), round, send(99, 100)]).numbers).toEqual([
      98, 5, 32, 100, 101,
    ]);
  });

  test('comes before the replay check, so late packet numbers are no replay', () => {
    const { link, start } = connected({});
    const [first, second] = [0, 1].map((number) => link.data(numbered(number)));

    expect(replay([start, link.agree(), second, first]).numbers).toEqual([0, 1]);
    expect(replay([start, second, first]).last(2)).toEqual(['delivered', 'replay']);
  });

  test('keeps its time when the time stamps jump', () => {
    const { start, send } = agreed();
    const script = [start, wait(9e10), send(0), wait(-9e10), send(2), wait(60), send(1)];

    expect(replay(script).last(2)).toEqual(['delivered', 'behind-window']);
  });
});

describe('the agreement', () => {
  test.each([
    ['ap', true],
    ['station', false],
  ])('ends with a DELBA from the %s, and releases what it held', (from, fromOriginator) => {
    const { link, start, send } = agreed();
    const delba = link.action(from, { action: 'delete', tid: 0, fromOriginator, reason: 37 });
    const { numbers, history } = replay([start, send(2, 1), delba, send(9, 8)]);

    expect(numbers).toEqual([1, 2, 9, 8]);
    expect(history.at(-1)).toBe('TID 0 ended: DELBA, reason 37');
  });

  test('outlasts a DELBA for the other direction', () => {
    const { link, start, send } = agreed();
    const delba = link.action('station', {
      action: 'delete',
      tid: 0,
      fromOriginator: true,
      reason: 37,
    });

    expect(replay([start, delba, send(1, 0)]).numbers).toEqual([0, 1]);
  });

  test('ends after its time of inactivity, counted from the last frame', () => {
    const { start, send } = agreed({ inactivityMs: 1024 });
    const { numbers, history } = replay([
      start,
      wait(1000),
      send(0),
      wait(1000),
      send(2, 1),
      wait(1030),
      send(4, 3),
    ]);

    expect(numbers).toEqual([0, 1, 2, 4, 3]);
    expect(history.at(-1)).toBe('TID 0 ended: inactive');
  });

  test('keeps its window for a repeated token, and starts anew for another', () => {
    const { link, start, send } = agreed();
    const again = (token) =>
      replay([start, send(1), link.agree({ token, start: 7 }), send(0, 8, 7)]).numbers;

    expect(again(1)).toEqual([0, 1, 7, 8]);
    expect(again(2)).toEqual([1, 0, 7, 8]);
  });

  test('is refused when the pool is spent, until one is free again', () => {
    const { link, start } = agreed();
    const delba = link.action('ap', { action: 'delete', tid: 0, fromOriginator: true, reason: 37 });
    const script = [
      start,
      link.agree({ tid: 1 }),
      delba,
      link.agree({ tid: 9 }),
      link.agree({ tid: 2 }),
    ];

    expect(replay(script, { settings: { maxAgreements: 1 } }).history.slice(3)).toEqual([
      'TID 1 refused: the pool is spent',
      'TID 0 ended: DELBA, reason 37',
      'TID 9 refused: no such TID',
      'TID 2 requested from 0',
      'TID 2 agreed, window 64',
    ]);
  });

  test('does not come about when the response declines', () => {
    const { link, opening, send } = agreed();
    const decline = link.action('station', {
      action: 'response',
      status: 37,
      tid: 0,
      token: 1,
      size: 0,
      inactivityMs: 0,
    });

    expect(replay([opening, link.agree()[0], decline, send(1, 0)]).numbers).toEqual([1, 0]);
  });

  test('ends when a fragment comes', () => {
    const { link, start, send } = agreed();
    const { numbers, history } = replay([
      start,
      send(1),
      link.fragments(numbered(2), 2, { sequence: 2 }),
    ]);

    expect(numbers).toEqual([1, 2]);
    expect(history.at(-1)).toBe('TID 0 ended: a fragment came');
  });

  test('gives up its frames before a deauthentication closes the port', () => {
    const { link, start, send } = agreed();
    const deauthentication = link.management('ap', FrameType.deauthentication, words(3));
    const late = link.data(numbered(0), { sequence: 0, flags: Flag.retry });

    expect(replay([start, send(1), deauthentication, late]).last(3)).toEqual([
      'delivered',
      'management',
      'not-associated',
    ]);
  });
});

describe('what a capture missed', () => {
  const { link, opening, start, send } = agreed();
  const [request, response] = link.agree();
  const blockAck = link.blockAck([], { start: 1 });

  test.each([
    ['the request', [response]],
    ['the response', [request, wait(1500)]],
    ['both, but not a BlockAck', [blockAck]],
  ])('%s: the agreement is inferred, but not in strict mode', (_, seen) => {
    const script = [opening, seen, send(0, 2, 1)];

    expect(replay(script).numbers).toEqual([0, 1, 2]);
    expect(replay(script, STRICT).numbers).toEqual([0, 2, 1]);
  });

  test('thousands of frames: the window catches up, and says so', () => {
    const script = [start, send(0), wait(2000), send(3000, 3001)];

    expect(replay(script).numbers).toEqual([0, 3000, 3001]);
    expect(replay(script).history.at(-1)).toBe('TID 0 goes on from 3000 after a gap?');
    expect(replay(script, STRICT).numbers).toEqual([0]);
  });
});
