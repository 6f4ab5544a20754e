import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { BROADCAST } from '../../../protocols/wifi/address.js';
import { words } from '../../../protocols/wifi/fields.js';
import { Flag, FrameType, Qos, withFlag } from '../../../protocols/wifi/mac-header.js';
import {
  buildAmsdu,
  connected,
  numbered,
  replay,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

const SENT = 40;

/** For each frame sent, its copies: none is loss, several are duplication, a lag is reordering. */
const journeys = fc.array(
  fc.array(
    fc.record({
      lag: fc.nat(30),
      retry: fc.boolean(),
      pauseMs: fc.constantFrom(0, 0, 0, 0, 20, 70),
    }),
    { maxLength: 3 },
  ),
  { minLength: SENT, maxLength: SENT },
);

function throughAir(frames, copies) {
  return frames
    .flatMap((frame, index) =>
      copies[index].map((copy) => ({ ...copy, frame, turn: index + copy.lag })),
    )
    .sort((one, other) => one.turn - other.turn)
    .map(({ frame, retry, pauseMs }) => [
      wait(pauseMs),
      retry ? withFlag(frame, Flag.retry) : frame,
    ]);
}

function expectOneFateEach({ fates, report }) {
  const counts = [...Object.values(report.accepted), ...Object.values(report.dropped)];
  expect(fates.map(({ frame }) => frame - 1)).toEqual(upTo(report.frames));
  expect(counts.reduce((sum, count) => sum + count)).toBe(report.frames);
}

test('under any loss, duplication and reordering: once, in order, never through a closed port', () => {
  const link = fc.oneof(
    fc.record({ security: fc.constantFrom(undefined, {}), size: fc.integer({ min: 1, max: 256 }) }),
    // With no agreement it is the replay check that keeps the order.
    fc.record({ security: fc.constantFrom({}, { pairwise: 'TKIP' }) }),
  );
  fc.assert(
    fc.property(
      link,
      fc.constantFrom(0, 4080),
      journeys,
      fc.nat(3 * SENT),
      ({ security, size }, first, copies, closeAt) => {
        const { link, start } = connected(security);
        const frames = upTo(SENT).map((number) =>
          link.data(numbered(number), { sequence: (first + number) % 4096 }),
        );
        const arrivals = throughAir(frames, copies);
        const opening = [start, size ? link.agree({ start: first, size }) : []];
        const close = link.management('ap', FrameType.deauthentication, words(3));
        // With no more pauses: a peer that still sends half a second later has joined again unseen.
        const late = arrivals.slice(closeAt).map(([, frame]) => frame);
        const result = replay([opening, arrivals.slice(0, closeAt), close, late]);

        expect(result.numbers).toEqual([...new Set(result.numbers)].sort((a, b) => a - b));
        const afterClosing = result.fates.slice(
          result.fates.findIndex(({ type }) => type === 'deauthentication'),
        );
        expect(afterClosing.filter(({ packets }) => packets > 0)).toEqual([]);
        expect(result.numbers.length > 0).toBe(arrivals.length > 0 && closeAt > 0);
        expectOneFateEach(result);
      },
    ),
  );
});

test('whatever arrives within the window and its time is delivered', () => {
  fc.assert(
    fc.property(journeys, (copies) => {
      const { link, start } = connected({});
      const frames = upTo(SENT).map((number) => link.data(numbered(number)));
      const prompt = copies.map((list) => list.map((copy) => ({ ...copy, pauseMs: 0 })));

      expect(replay([start, link.agree(), throughAir(frames, prompt)]).numbers).toEqual(
        upTo(SENT).filter((number) => copies[number].length > 0),
      );
    }),
    { numRuns: 40 },
  );
});

test('a capture with damaged, cut and missing frames of every kind gives each frame one fate', () => {
  const conversations = [undefined, {}, { protocol: 'WPA', pairwise: 'TKIP', group: 'TKIP' }].map(
    (security) => {
      const { link, start } = connected(security);
      const subframe = { destination: link.addresses.station, source: 4, body: numbered(1) };
      return [
        start,
        link.agree(),
        link.data(numbered(0), { sequence: 2 }),
        link.data(buildAmsdu([subframe, subframe]), { qos: Qos.amsdu }),
        link.blockAckRequest({ tid: 0, start: 3 }),
        link.fragments(numbered(2), 3, { from: 'station', flags: Flag.powerSave }),
        link.control('station', FrameType.psPoll),
        security ? link.groupRekey(2) : [],
        link.data(numbered(3), { to: BROADCAST }),
        link.management('ap', FrameType.disassociation, words(8)),
      ].flat(Infinity);
    },
  );
  const harm = fc.record({
    frame: fc.nat(),
    offset: fc.oneof(fc.nat(1), fc.nat(200)),
    value: fc.option(fc.nat(255)),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(...conversations),
      fc.array(harm, { maxLength: 12 }),
      fc.boolean(),
      (frames, harms, infers) => {
        const damaged = frames.map((frame) => Buffer.from(frame));
        for (const { frame, offset, value } of harms) {
          const index = frame % damaged.length;
          if (value === null) damaged[index] = damaged[index].subarray(0, offset);
          else damaged[index][offset % damaged[index].length] = value;
        }
        expectOneFateEach(replay(damaged, { settings: { infers } }));
      },
    ),
    { numRuns: 150 },
  );
});
