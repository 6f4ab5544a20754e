import { expect } from '@jest/globals';

import { isAllowedFrame } from '../../../../protocols/ibus/jobs/allow-list.js';
import { toHex } from '../../../../protocols/kernel/hex.js';

// Written from the sources that docs/vehicle.md names, and not from the bridge's own tables.
// Each pattern is a frame's destination, command and data. Dots are values copied from the module.
const QUESTIONS = '00 00|00 00 00|D0 00|D0 0B|D0 9F|60 1B';
const E39_MIRRORS = '0[12] 3[01] 01';
const E53_MIRRORS = '0[12] 3[9A] 01';
const BODY_JOBS = {
  GM1: `00 0B 01|${E39_MIRRORS}`,
  GM4: `00 0B 01|${E53_MIRRORS}`,
  GM5: `00 14 01|${E39_MIRRORS}`,
  GM6: `00 14 01|${E53_MIRRORS}`,
  ZKE5: '(4F|47|45|03) 01',
  ZKE4: null,
  BC1: null,
};
const LIGHT_JOBS = {
  LME38: '0[012] 00 (00 00|02 40) 00 00 00 .. 00 00 00 00',
  LCM: '00 0[012] 00 00 00 (00 00|01 20) 00 00 .. .. 00',
  'LCM III': '00 00 [084]0 00 00 (00 00|01 20) 00 00 .. .. 00',
  LSZ: '00 00 FF (FF|50|80) (00 00|02 08) 00 .. 00 .. .. .. 00 00 00',
};
const TOGGLES = '00 0C (00 0B|00 14|03) 01';

const EVERY_CAR = [
  { body: null, light: null },
  ...Object.keys(BODY_JOBS).map((body) => ({ body, light: null })),
  ...Object.keys(LIGHT_JOBS).map((light) => ({ body: null, light })),
];

const matches = (pattern, frame) => new RegExp(`^(${pattern})$`).test(toHex(frame.slice(2, -1)));

function isKnownJob(frame, { body, light }) {
  const patterns = [
    QUESTIONS,
    BODY_JOBS[body] && `00 0C (${BODY_JOBS[body]})`,
    LIGHT_JOBS[light] && `D0 0C (${LIGHT_JOBS[light]})`,
  ];
  return patterns.some((pattern) => pattern && matches(pattern, frame));
}

/**
 * Each diagnostic job that a step sent is one for the modules found, the allow-list passes it for
 * just the modules whose job it is, and no toggle may be repeated.
 */
export function expectSafeJobs(sent, found = {}) {
  for (const { frame, once = false } of sent('ibus.send')) {
    if (frame[0] !== 0x3f) continue;
    expect([toHex(frame), isKnownJob(frame, found)]).toEqual([toHex(frame), true]);
    expect(EVERY_CAR.filter((car) => isAllowedFrame(frame, car))).toEqual(
      EVERY_CAR.filter((car) => isKnownJob(frame, car)),
    );
    expect(once).toBe(matches(TOGGLES, frame));
  }
}

/** Without this flag, the transceiver sends nothing with the ignition off. */
export function expectNothingWhenParked(sent) {
  expect(sent('ibus.send').filter(({ whenParked }) => whenParked)).toEqual([]);
}
