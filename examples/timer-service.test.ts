import { expect, test } from '@jest/globals';
import { SoftwareTimer } from 'dashbridge';
import { VirtualClock } from 'dashbridge/testing';

test('a periodic timer fires on time, and leaves the service idle when it stops', () => {
  const clock = new VirtualClock();
  const times: number[] = [];
  const timer = new SoftwareTimer(clock, { periodMs: 100, periodic: true }, () => {
    times.push(clock.now());
  });

  timer.start();
  clock.advance(350);
  timer.stop();

  expect(times).toEqual([100, 200, 300]);
  expect(clock.actor.getSnapshot().value).toBe('idle');
});
