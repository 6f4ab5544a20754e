import { expect, test } from '@jest/globals';

import { LogClock } from '../../../../protocols/ibus/log/log-clock.js';

test.each([
  ['2010-10-14 20:25:05.134:  ', '2010-10-14T20:25:05.134'],
  ['06.07.2011 23:25:26.203:  ', '2011-07-06T23:25:26.203'],
  ['10/25/2011 11:27:35 PM.531:  ', '2011-10-25T23:27:35.531'],
  ['10/25/2011 12:07:35 AM.031:  ', '2011-10-25T00:07:35.031'],
  ['10/25/2011 12:07:35 PM.031:  ', '2011-10-25T12:07:35.031'],
  ['25/10/2011 9:27:35 p.m..531:  ', '2011-10-25T21:27:35.531'],
  ['25/10/2011 23:27:35.531:  ', '2011-10-25T23:27:35.531'],
  ['25-10-2011 23:27:35.531:  ', '2011-10-25T23:27:35.531'],
  ['25/10/11 23.27.35.531:  ', '2011-10-25T23:27:35.531'],
  ['2011/10/25 23:27:35,5 ', '2011-10-25T23:27:35.500'],
  ['2011. 10. 25. 23:27:35.531:  ', '2011-10-25T23:27:35.531'],
  ['25-Oct-11 11:27:35 PM.531:  ', '2011-10-25T23:27:35.531'],
  ['2010-Jul-23 11:20:55.920753: info: ibus: Received: ', '2010-07-23T11:20:55.920753'],
  ['2026-01-31T14:30:00.250Z ', '2026-01-31T14:30:00.250'],
  ['[9:05:01] ', '09:05:01.000'],
  ['2011-02-30 09:05:01 ', '09:05:01.000'],
  ['[78795] DEBUG: IBus: RX[18]: ', 78795],
  ['from 127.0.0.1:8080 ', undefined],
  ['25:61:00 ', undefined],
])('%j is at %j', (prefix, time) => {
  const clock = new LogClock();
  expect([clock.stamp(prefix)?.time, clock.guess]).toEqual([time, undefined]);
});

test('a date that reads both ways is a guess, unless the user or an earlier line has told', () => {
  const [guessing, told, taught] = [new LogClock(), new LogClock('mdy'), new LogClock()];
  taught.stamp('02/28/2011 20:00:00');
  const dates = [guessing, told, taught].map((clock) => clock.stamp('03/04/2011 20:00:00').time);

  expect(dates.map((time) => time.slice(0, 10))).toEqual([
    '2011-04-03',
    '2011-03-04',
    '2011-03-04',
  ]);
  expect([guessing.guess, told.guess, taught.guess]).toEqual([
    { date: '03/04/2011', order: 'dmy' },
    undefined,
    undefined,
  ]);
});

test('elapsed time runs over midnight, and stands still when the clock is put back', () => {
  const clock = new LogClock();
  const lines = [
    '31.12.2011 23:59:59.500',
    '01.01.2012 00:00:01.000',
    '31.12.2011 23:00:00.000',
    '31.12.2011 23:00:02.000',
  ];
  expect(lines.map((line) => clock.stamp(line).elapsedMs)).toEqual([0, 1500, 1500, 3500]);
});
