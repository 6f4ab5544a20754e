import { type MonoTypeOperatorFunction, retry, timer } from 'rxjs';

import { type BackOff, backOffDelay } from '../../machines/kernel/back-off.js';
import type { Clock } from './clock.js';
import { schedulerOn } from './scheduler.js';

/**
 * Subscribes again after each error, for ever, with a wait that doubles. A value counts as success,
 * and starts the waits afresh. `onFailure` gets the number of failures in a row; it throws to give up.
 *
 * @example
 * defer(connect).pipe(retryWithBackOff(clock, { firstMs: 500, longestMs: 30_000 }));
 */
export function retryWithBackOff<Value>(
  clock: Clock,
  backOff: BackOff,
  onFailure?: (error: unknown, failures: number) => void,
): MonoTypeOperatorFunction<Value> {
  return retry({
    resetOnSuccess: true,
    delay: (error: unknown, failures) => {
      onFailure?.(error, failures);
      return timer(backOffDelay(failures, backOff), schedulerOn(clock));
    },
  });
}
