import { expect, test } from '@jest/globals';

import { toInstant, toLocalTime, undoRollOver } from '../../../protocols/ibus/gps-time.js';

test.each([
  ['1999-08-22T00:00', '2019-04-07T00:00'],
  ['2006-06-17T13:30', '2026-01-31T13:30'],
  ['2019-04-06T23:59', '2038-11-20T23:59'],
  ['1986-11-01T13:30', '2026-01-31T13:30'],
  ['2026-01-31T13:30', '2026-01-31T13:30'],
])('a receiver that says %s means %s', (reported, meant) => {
  expect(undoRollOver(new Date(`${reported}Z`))).toEqual(new Date(`${meant}Z`));
});

test.each([{ day: 30 }, { month: 0 }, { hour: 24 }, { minute: 60 }, { year: 0 }])(
  '%j is no time',
  (wrong) => {
    const time = { year: 2006, month: 2, day: 10, hour: 1, minute: 1 };
    expect(toInstant(time)).toBeDefined();
    expect(toInstant({ ...time, ...wrong })).toBeUndefined();
  },
);

test('local time follows summer time, and can be another day', () => {
  const instant = new Date('2026-06-30T22:05Z');
  expect(toLocalTime(instant, 'Europe/Berlin')).toEqual({
    year: 2026,
    month: 7,
    day: 1,
    hour: 0,
    minute: 5,
  });
});
