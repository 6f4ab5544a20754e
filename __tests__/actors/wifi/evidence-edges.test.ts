import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { MAX_PENDING_FRAMES } from '../../../actors/wifi/pipeline/replay/evidence/frame-queue.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import { buildBlockAck } from '../../../protocols/wifi/block-ack-control.js';
import { words } from '../../../protocols/wifi/fields.js';
import { buildHeader, FrameType } from '../../../protocols/wifi/mac-header.js';
import { CaptureReplay } from '../../../sim/wifi/capture-replay.js';
import { agreed, range, story } from '../../support/wifi-agreements.js';
import {
  captureOf,
  connected,
  KEYS,
  numbered,
  replayBytes,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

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
