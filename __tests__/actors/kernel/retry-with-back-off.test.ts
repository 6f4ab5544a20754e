import { expect, test } from '@jest/globals';
import { Observable } from 'rxjs';

import { retryWithBackOff } from '../../../actors/kernel/retry-with-back-off.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';

test('the wait doubles to its ceiling, starts afresh after a success, and ends with the subscription', () => {
  const clock = new VirtualClock();
  const [attempts, failures] = [[], []];
  const subscription = new Observable((subscriber) => {
    if (attempts.push(clock.now()) === 5) subscriber.next('connected');
    subscriber.error(new Error('lost'));
  })
    .pipe(retryWithBackOff(clock, { firstMs: 100, longestMs: 400 }, (_, n) => failures.push(n)))
    .subscribe();

  clock.advance(1_400);
  subscription.unsubscribe();

  expect(attempts).toEqual([0, 100, 300, 700, 1_100, 1_200, 1_400]);
  expect(failures).toEqual([1, 2, 3, 4, 1, 2, 3]);
  expect(clock.pending).toBe(0);
});
