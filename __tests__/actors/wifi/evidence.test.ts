import { describe, expect, test } from '@jest/globals';

import { Flag, FrameType } from '../../../protocols/wifi/mac-header.js';
import { agreed, range, story, without } from '../../support/wifi-agreements.js';
import {
  captureOf,
  connected,
  cutTo,
  numbered,
  replayBytes,
  STRICT,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

describe('a frame that only the sniffer missed', () => {
  const { link, opening, start, send, resend, answer } = agreed();
  const untroubled = { numbers: [0, 2, 3], holds: [], drops: [], missed: 1 };

  test.each([
    ['a BlockAck', [send(0, 2), answer([0, 1, 2]), wait(100), send(3)]],
    ['a BlockAck long after', [send(0, 2), wait(400), send(3), answer([0, 1, 2, 3])]],
    ['a BlockAck before the gap', [send(0), answer([0, 1]), wait(100), send(2, 3), wait(100)]],
    ['a BlockAck that begins past it', [send(0, 2), wait(100), send(3), answer([3], 3)]],
    ['an Ack to spare', [send(0), link.ack(), wait(5), link.ack(), send(2), wait(99), send(3)]],
  ])('is no hole, by %s', (_, script) => {
    expect(story([start, script])).toMatchObject(untroubled);
  });

  test('is no hole in strict mode only by a bit that is set', () => {
    expect(story([start, send(0, 2), answer([0, 1, 2]), send(3)], STRICT)).toMatchObject(
      untroubled,
    );
    expect(story([start, send(0, 2), answer([2], 2), wait(99), send(3)], STRICT).holds).toEqual([
      '2 timeout 50?',
    ]);
  });

  test('is no hole at the start of an agreement, nor in one that is inferred', () => {
    expect(story([start, send(1, 2), answer([0, 1, 2]), wait(99), send(3)])).toMatchObject({
      holds: [],
      missed: 1,
    });
    expect(story([opening, send(10, 12), answer(range(0, 12)), wait(99), send(13)])).toMatchObject({
      numbers: [10, 12, 13],
      holds: [],
      missed: 1,
    });
  });

  test('is delivered in its place if the sniffer got a repeat', () => {
    const script = [start, send(0, 2), answer([0, 1, 2]), wait(2), resend(0, 1, 2)];
    const { fates, ...result } = story(script);

    expect(result).toMatchObject({ numbers: [0, 1, 2], holds: [], missed: 0 });
    expect(result.drops).toEqual(['0 duplicate', '2 duplicate']);
    expect(fates.at(-2)).toMatchObject({ standsIn: true, time: fates.at(-1).time - 0.0001 });
  });

  test('leaves no hole when thousands are missed, and the BlockAcks are not', () => {
    const { link, start } = connected();
    const data = (sequence) => link.data(numbered(sequence), { sequence });
    const answers = upTo(47).map((each) => answer(range(64 * each, 64 * each + 63), 64 * each));

    expect(
      story([start, link.agree(), data(0), answers, data(3008), wait(99), data(3009)]),
    ).toMatchObject({
      numbers: [0, 3008, 3009],
      holds: [],
      missed: 3007,
    });
  });

  test('is not made up by a receiver that acknowledges numbers before they are sent', () => {
    const script = [
      start,
      send(0),
      answer(range(0, 57)),
      wait(200),
      send(1, 3),
      wait(200),
      send(4),
    ];

    expect(story(script)).toMatchObject({ numbers: [0, 1, 3, 4], holds: [], missed: 1 });
  });

  test('is not made up from an Ack for another frame', () => {
    const probe = link.management('ap', FrameType.probeResponse, Buffer.alloc(12), { to: 4 });

    expect(
      story([start, send(0), link.ack(), probe, link.ack(), send(2), wait(99), send(3)]).holds,
    ).toEqual(['2 timeout 50?']);
  });
});

describe('a frame that the receiver missed', () => {
  const { link, opening, start, send, resend, answer } = agreed();
  const burst = [send(0, 1, 2), answer([0, 2])];

  test.each([
    ['with its ADDBA', start],
    ['without', opening],
  ])('waits for its retry, %s', (_, before) => {
    expect(story([before, burst, wait(20), resend(1), link.ack()])).toMatchObject({
      numbers: [0, 1, 2],
      holds: ['2 filled 20'],
      drops: ['1 not-received'],
      kinds: ['stall'],
    });
  });

  test.each([
    ['a BlockAck', answer([0, 1, 2])],
    ['an Ack', link.ack()],
  ])('stands in for a retry of which the sniffer got only %s', (_, evidence) => {
    expect(story([start, burst, wait(20), evidence, wait(99), send(3)])).toMatchObject({
      numbers: [0, 1, 2, 3],
      holds: ['2 filled 20'],
      drops: [],
    });
  });

  test('is known by a retry when the sniffer missed the BlockAck', () => {
    const script = [start, send(0), answer([0]), send(1, 2), wait(5), resend(1), answer([0, 1, 2])];

    expect(story(script)).toMatchObject({ holds: ['2 filled 5'], drops: ['1 not-received'] });
    expect(story(script, STRICT)).toMatchObject({ holds: [], drops: ['1 duplicate'] });
  });

  test('is known from a first BlockAck that comes 40 ms after it', () => {
    const script = [start, send(0, 1), wait(40), send(2), answer([0, 2]), resend(1)];

    expect(story(script)).toMatchObject({ holds: ['2 filled 0'], drops: ['1 not-received'] });
  });

  test('is known by the Ack that it did not get, and that its retry did', () => {
    const ack = link.ack();
    const script = [start, send(0), ack, send(1), wait(1), send(2), ack, wait(5), resend(1), ack];

    expect(story(script)).toMatchObject({ holds: ['2 filled 5'], drops: ['1 not-received'] });
  });

  test('is told from one that the sniffer missed by a bitmap of 1024, across the wrap', () => {
    const { link, start } = connected();
    const sequences = upTo(700).map((offset) => (4000 + offset) % 4096);
    const data = (sequence, flags?) => [
      link.data(numbered(sequence), { sequence, flags }),
      wait(-0.09),
    ];
    const { holds, missed, numbers } = story([
      [start, link.agree({ start: 4000, size: 1024 })],
      without(sequences, 4001).map((sequence) => data(sequence)),
      [link.blockAck(without(sequences, 600), { start: 4000 }), wait(3), data(600, Flag.retry)],
    ]);

    expect([numbers, missed]).toEqual([without(sequences, 4001), 1]);
    expect(holds).toEqual(['601 filled 3', '602 filled 3', '603 filled 3']);
  });

  test.each([
    ['the sniffer has it', send(0, 1, 2)],
    ['nobody has it', send(0, 2)],
  ])('stalls to the timeout if no retry comes, when %s', (_, sent) => {
    const later = [wait(99), send(3), answer([0, 2, 3]), wait(9), send(4), answer([4], 4)];

    expect(story([start, sent, answer([0, 2]), later])).toMatchObject({
      numbers: [0, 2, 3, 4],
      holds: ['2 timeout 50'],
      missed: 0,
    });
  });

  test('is lost if a BAR gives it up', () => {
    const bar = link.blockAckRequest({ tid: 0, start: 3 });

    expect(story([start, burst, wait(9), bar, answer([], 3)])).toMatchObject({
      numbers: [0, 2],
      holds: ['2 bar 9'],
    });
  });

  test('is lost if it is tried in vain until a BAR, though no bitmap ever shows it', () => {
    const ending = [link.blockAckRequest({ tid: 0, start: 2 }), answer([], 2)];

    expect(story([start, send(0), answer([0]), send(1), resend(1, 1), ending]).numbers).toEqual([
      0,
    ]);
  });

  test('is lost if the window overruns it', () => {
    const script = [start, burst, send(range(3, 70)), answer(range(7, 70), 7)];

    expect(story(script).numbers).toEqual(without(range(0, 70), 1));
  });

  test('is lost if its retry comes too late, which a repeat is not', () => {
    const { fates, holds, kinds } = story([
      start,
      burst,
      wait(80),
      resend(1, 2),
      answer([0, 1, 2]),
    ]);

    expect([holds, kinds]).toEqual([['2 timeout 50'], ['stall', 'late-frames']]);
    expect(fates.slice(-3, -1)).toMatchObject([
      { reason: 'behind-window', lost: true },
      { reason: 'duplicate' },
    ]);
  });

  test('is known from headers alone, and without a key', () => {
    const whole = captureOf([opening, burst, wait(20), resend(1)]);
    const cut = replayBytes(cutTo(48, whole)).fates;
    const shut = replayBytes(whole, { keys: {} }).fates;

    for (const [fates, reason] of [
      [cut, 'cut-short'],
      [shut, 'no-key'],
    ]) {
      expect(fates.at(-3)).toMatchObject({ reason, held: { awaited: 1, releasedBy: 'filled' } });
      expect(fates.at(-4).acknowledged).toBe(false);
    }
  });
});
