import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { Address } from '../../../../protocols/ibus/address.js';
import { toHex } from '../../../../protocols/kernel/hex.js';
import { kindOf } from '../../../sim/car/real-logs/occasions.js';
import { bareCar, CLUSTER, textsTo } from '../../../support/bare-car.js';
import { parseLog } from '../../../support/bus-log.js';
import { readSharedLog, sharedLogs } from '../../../support/frames.js';
import { describeNeeding } from '../../../support/needs.js';

const [PLAY, STOP, SKIP] = ['68 18 38 03 00', '68 18 38 01 00', '68 18 38 0A 00'];
const MONITOR_TITLE = '68 3B 23 62 10 "CDC 1-01"';
const MID_TITLE = '68 C0 23 40 20 "CD " 03 "7-01" 04 "    "';

/** Each story ends with the changer playing in front. Its frames are as in real logs. */
const CARS = {
  monitor: {
    fit: () => bareCar().fitNavigation().start(),
    display: Address.GT,
    evidence: [PLAY, MONITOR_TITLE],
    story: [
      ...['3B 68 45 11', '68 3B 46 01', '3B 68 45 10', PLAY, MONITOR_TITLE],
      ...[
        'F0 FF 48 34',
        '3B 68 45 91',
        '68 3B 46 01',
        SKIP,
        MONITOR_TITLE,
        '68 3B 46 02',
        'F0 68 48 30',
      ],
      ...['68 3B 37 82 02 10 00', '68 3B 46 08', '3B FF 20 02 0C', 'F0 FF 48 34', 'F0 68 48 30'],
      ...['3B 68 4E 01 00', 'ED F0 4F 11 12', '3B 68 4E 00 00', 'ED F0 4F 12 11'],
      ...[STOP, '68 F0 4A 00', '68 3B 46 02', '80 BF 11 00', '80 BF 11 01', '68 F0 4A FF', PLAY],
    ],
  },
  MID: {
    fit: () => bareCar().fitMid().start(),
    display: Address.MID,
    evidence: [PLAY, MID_TITLE],
    story: [
      ...[
        'C0 FF 20 00 B3 00',
        PLAY,
        MID_TITLE,
        'C0 FF 20 08 E0 C0',
        MID_TITLE,
        'C0 FF 20 04 B2 00',
      ],
      ...['C0 FF 20 02 8E 00', 'C0 FF 20 04 B2 00', '68 18 38 02 00', PLAY],
      ...[
        'C0 68 31 C0 00 0B',
        STOP,
        '68 E7 23 40 20 "FM  94.2"',
        'C0 68 31 40 00 0B',
        MID_TITLE,
        PLAY,
      ],
    ],
  },
  'radio of one line': {
    fit: () => bareCar().start(CLUSTER.e46),
    display: Address.IKE,
    evidence: [PLAY],
    story: [
      '68 FF 3B 00',
      PLAY,
      '68 FF 3B 00',
      '68 6A 36 62',
      STOP,
      '80 BF 11 00',
      '80 BF 11 01',
      PLAY,
    ],
  },
};

function expectTitlesAfter(car, frames, evidence) {
  const { play, phone, bridge } = car.fit();
  phone.player.load(['One', 'Two', 'Three', 'Four'].map((title) => ({ title: `Tune ${title}` })));
  play(...frames.flatMap((frame) => [frame, 150]), 6_000);

  expect(textsTo(car.display, play(evidence, 4_000)).join()).toContain('Tune');
  expect(bridge.counters.crashes).toBe(0);
}

/** One frame of each kind that a real car has sent. */
function realFrames() {
  const frames = sharedLogs().flatMap(([name, count]) =>
    count ? parseLog(readSharedLog(name)) : [],
  );
  const detailed = [0x11, 0x20, 0x23, 0x2c, 0x3b, 0x48, 0x4f];
  const keyOf = (frame) =>
    `${kindOf(frame)} ${frame[2]} ${detailed.includes(frame[3]) ? frame[4] : ''}`;
  return [...new Map(frames.map(({ frame }) => [keyOf(frame), frame])).values()];
}

/** A display that answers is fitted, and rightly gets the titles. A push on the knob opens the menu. */
const movesTitlesByRight = ([src, , dst, command]) =>
  (command === 0x02 && [Address.GT, Address.BMBT, Address.MID, Address.IRIS].includes(src)) ||
  (command === 0x48 && dst === Address.GT);

describe.each(Object.entries(CARS))('on a %s, the titles return at the next evidence', (_, car) => {
  const place = fc.nat(car.story.length - 1);
  const evidence = fc.constantFrom(...car.evidence);

  test('after any frame of a story is lost, wherever the story stops', () => {
    fc.assert(
      fc.property(place, place, evidence, (lost, more, sign) =>
        expectTitlesAfter(car, car.story.toSpliced(lost, 1).slice(0, lost + more), sign),
      ),
      { numRuns: 12 },
    );
  });

  describeNeeding(['shared'], 'with frames of real logs', () => {
    const frame = fc.constantFrom(
      ...realFrames()
        .filter((real) => !movesTitlesByRight(real))
        .map((real) => toHex(real)),
    );

    test('after any of them is slipped in', () => {
      fc.assert(
        fc.property(place, frame, fc.nat(3), evidence, (at, extra, more, sign) =>
          expectTitlesAfter(car, car.story.toSpliced(at, 0, extra).slice(0, at + 1 + more), sign),
        ),
        { numRuns: 12 },
      );
    });
  });
});

describeNeeding(['shared'], 'a real log in which the key goes on and off three times', () => {
  test('draws nothing over the TV picture, and ends in silence though the last request was to play', () => {
    const { bus, clock, phone } = bareCar().fitNavigation();
    const log = parseLog(readSharedLog('navcoder-cdc-drive.log')).filter(
      ({ frame, elapsedMs }) =>
        frame[0] !== Address.CDC && elapsedMs > 16_000 && elapsedMs < 33_000,
    );
    for (const { frame, elapsedMs } of log)
      clock.setTimeout(() => bus.send(frame), elapsedMs - 16_000);

    clock.advance(20_000);
    const sent = bus.frames.filter(({ from }) => from === 'bridge');
    expect([textsTo(Address.GT, sent), phone.player.status]).toEqual([[], 'paused']);
  });
});
