import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { MAX_PENDING_FRAMES } from '../../../actors/wifi/pipeline/replay/evidence/frame-queue.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import { buildBlockAck } from '../../../protocols/wifi/block-ack-control.js';
import { words } from '../../../protocols/wifi/fields.js';
import { buildHeader, Flag, FrameType, withFlag } from '../../../protocols/wifi/mac-header.js';
import { CaptureReplay } from '../../../sim/wifi/capture-replay.js';
import {
  captureOf,
  connected,
  cutTo,
  KEYS,
  numbered,
  replay,
  replayBytes,
  STRICT,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

const range = (first, last) => upTo(last - first + 1).map((offset) => first + offset);
const without = (numbers, ...gone) => numbers.filter((number) => !gone.includes(number));

/** A protected link with an agreement, whose sender has made each frame once, in order. */
function agreed(terms = {}, from = 'ap') {
  const { link, start } = connected({});
  const frames = upTo(300).map((number) => link.data(numbered(number), { from }));
  const request = { tid: 0, size: 64, token: 1, inactivityMs: 0 };
  const uplink = [
    link.action('station', { action: 'request', start: 0, ...request }),
    link.action('ap', { action: 'response', status: 0, ...request }),
  ];
  return {
    link,
    opening: start,
    start: [start, from === 'ap' ? link.agree(terms) : uplink],
    send: (...numbers) => numbers.flat().map((number) => frames[number]),
    resend: (...numbers) => numbers.flat().map((number) => withFlag(frames[number], Flag.retry)),
    answer: (received, first = 0) => link.blockAck(received, { start: first }),
  };
}

function story(script, options?) {
  const result = replay(script, options);
  const link = result.report.links.toSorted((a, b) => b.dataFrames - a.dataFrames)[0];
  const data = result.fates.filter(({ tid }) => tid === 0);
  return {
    ...result,
    missed: link.missedBySniffer,
    kinds: result.report.diagnosis.map(({ kind }) => kind).filter((kind) => kind !== 'retries'),
    /** As `4 filled 20`, with a question mark if the capture cannot decide. */
    holds: data.flatMap(({ sequence, held, undecided }) =>
      held
        ? `${sequence} ${held.releasedBy} ${Math.floor(held.milliseconds)}${undecided ? '?' : ''}`
        : [],
    ),
    drops: data.flatMap(({ sequence, reason }) => (reason ? `${sequence} ${reason}` : [])),
  };
}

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

describe('where the capture cannot decide', () => {
  const { link, start, send, resend, answer } = agreed();

  test('a hole with no word of it is timed out, and called undecided', () => {
    expect(story([start, send(0, 2), wait(99), send(3)])).toMatchObject({
      holds: ['2 timeout 50?'],
      kinds: ['undecided'],
      missed: 0,
    });
  });

  test('it asks for control frames only if the capture has none', () => {
    const textOf = (...before) =>
      story([start, before, send(1, 3), wait(99), send(4)]).report.diagnosis[0].text;

    expect(textOf(send(0))).toMatch(/record control frames too$/);
    expect(textOf(send(0), answer([0]))).toMatch(/timed out$/);
  });

  test('a retry that came at some time in a long silence is delivered, and its wait undecided', () => {
    const script = [start, send(0, 1, 2), answer([0, 2]), wait(300), send(3), answer(upTo(4))];

    expect(story(script)).toMatchObject({ numbers: upTo(4), holds: ['2 filled 0?'] });
  });

  test('the zeros of a partial-state receiver cost no frame', () => {
    const fresh = (last) => answer([last], (last - 63) & 4095);
    const script = [
      start,
      send(0),
      fresh(0),
      send(1),
      wait(9),
      send(2),
      fresh(2),
      wait(99),
      send(3),
    ];

    expect(story(script)).toMatchObject({ numbers: upTo(4), holds: [] });
  });

  test('nor do those of a BlockAck that the sniffer recorded late', () => {
    expect(story([start, send(0), link.ack(), send(1, 2), answer([0])]).numbers).toEqual(upTo(3));
  });

  test('repeats that nobody answers are duplicates, and no stall', () => {
    const script = [
      start,
      send(0),
      answer([0]),
      send(1, 2),
      resend(1, 2, 1, 1),
      wait(99),
      resend(2),
    ];

    expect(story(script)).toMatchObject({ numbers: upTo(3), holds: [] });
  });
});

describe('frames to several stations', () => {
  const toAll = ({ addresses }, type, ...body) =>
    Buffer.concat([buildHeader({ type, addresses: [BROADCAST, addresses.ap] }), ...body]);
  const bitmapFor = (aid, received) => [
    words(aid),
    buildBlockAck({ tid: 0, start: 0 }, received).subarray(2),
  ];
  const MULTI_STA = words(11 << 1);

  test('a Multi-STA BlockAck answers each by its association id', () => {
    const { link, start, send, resend } = agreed({}, 'station');
    const answer = toAll(
      link,
      FrameType.blockAck,
      MULTI_STA,
      ...bitmapFor(2, upTo(5)),
      ...bitmapFor(1, [0, 1, 3, 4]),
    );

    expect(story([start, send(0, 2, 3, 4), answer, wait(5), resend(2)])).toMatchObject({
      numbers: [0, 2, 3, 4],
      holds: ['3 filled 5', '4 filled 5'],
      missed: 1,
    });
  });

  test('a record without a bitmap acknowledges the whole A-MPDU', () => {
    const { link, start, send } = agreed({}, 'station');
    const answer = toAll(link, FrameType.blockAck, MULTI_STA, words(0xe801));

    expect(story([start, send(0, 2), answer, wait(99), send(3)])).toMatchObject({
      holds: [],
      missed: 1,
    });
  });

  test('without the association, the one link whose numbers fit is meant', () => {
    const { link } = connected();
    const send = (sequence) => link.data(numbered(sequence), { sequence, from: 'station' });
    const answer = toAll(link, FrameType.blockAck, MULTI_STA, ...bitmapFor(7, upTo(3)));

    expect(story([send(0), send(2), answer, wait(99), send(3)])).toMatchObject({
      holds: [],
      missed: 1,
    });
  });

  test.each([
    [1, '1 bar 2?'],
    [2, '1 timeout 50?'],
  ])('an MU-BAR moves only the window of its station: id %d', (aid, hold) => {
    const { link, start, send } = agreed();
    const user = [words(aid, 0), Buffer.of(0), words(4, 1 << 4)];
    const trigger = toAll(link, FrameType.trigger, words(2, 0, 0, 0), ...user);

    expect(story([start, send(1), wait(2), trigger, wait(99), send(2)]).holds).toEqual([hold]);
  });
});

describe('numbers that go back', () => {
  function jumping(security, between) {
    const { link, start } = connected(security);
    const data = (sequence) => link.data(numbered(sequence), { sequence });
    const script = [
      start,
      link.agree({ start: 1500 }),
      data(1500),
      between,
      range(500, 503).map(data),
    ];
    return { link, script };
  }

  test('are a stall even after a pause, if the packet numbers show that no frame was missed', () => {
    expect(story(jumping({}, wait(2000)).script)).toMatchObject({
      numbers: [1500],
      kinds: ['stall'],
    });
  });

  test('are followed after a pause where nothing shows that, but called undecided', () => {
    expect(story(jumping(undefined, wait(2000)).script)).toMatchObject({
      numbers: [1500, ...range(500, 503)],
      kinds: ['undecided'],
    });
  });

  test("are followed if the receiver's BlockAck goes along, and not if it stays", () => {
    const { link, script } = jumping({}, []);

    expect(story([script, link.blockAck(range(500, 503), { start: 500 })]).numbers).toHaveLength(5);
    expect(story([script, link.blockAck([1500], { start: 1500 })]).numbers).toHaveLength(1);
  });

  test('by less than a window are no harmless repeats, if their packet numbers are new', () => {
    const { link, start } = connected({});
    const data = (sequence) => link.data(numbered(sequence), { sequence });
    const { fates, kinds } = story([start, link.agree(), upTo(9).map(data), upTo(4).map(data)]);

    expect([fates.at(-1).lost, kinds]).toEqual([true, ['stall']]);
  });
});

describe('the look-ahead', () => {
  const { link, start, send, resend, answer } = agreed();

  test('gives each frame one fate, in order, however the file is cut into chunks', () => {
    const number = fc.nat(11);
    const step = fc.oneof(
      number.map(send),
      number.map(resend),
      fc.uniqueArray(number).map((received) => answer(received)),
      number.map((first) => answer([first], first)),
      number.map((to) => link.blockAckRequest({ tid: 0, start: to })),
      fc.constantFrom(link.ack(), wait(5), wait(60), wait(1200)),
    );
    fc.assert(
      fc.property(
        fc.array(step, { maxLength: 30, size: 'max' }),
        fc.integer({ min: 1, max: 400 }),
        (steps, size) => {
          const capture = captureOf([start, steps]);
          const whole = replayBytes(capture);
          const fates = [];
          const run = new CaptureReplay({ keys: KEYS, onFate: (fate) => fates.push(fate) });
          const chunk = Buffer.alloc(size);
          for (let at = 0; at < capture.length; at += size) {
            run.push(chunk.subarray(0, capture.copy(chunk, 0, at)));
          }

          expect([run.end(), fates]).toEqual([whole.report, whole.fates]);
          expect(fates.map(({ frame }) => frame - 1)).toEqual(upTo(whole.report.frames));
          expect(whole.numbers).toEqual([...new Set(whole.numbers)].sort((a, b) => a - b));
        },
      ),
      { numRuns: 40, seed: 16 },
    );
  });

  test('holds no more than its limit, even if time stands still', () => {
    const { link } = connected();
    const frames = upTo(MAX_PENDING_FRAMES + 100).map(() => [
      link.data(numbered(0), { sequence: 0 }),
      wait(-0.1),
    ]);
    let settled = 0;
    new CaptureReplay({ onFate: () => settled++ }).push(captureOf(frames));

    expect(settled).toBe(101);
  });
});
