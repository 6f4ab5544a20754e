import { defer, fromEvent, lastValueFrom, takeUntil } from 'rxjs';

import type { Clock } from '../../../actors/kernel/clock.js';
import { retryWithBackOff } from '../../../actors/kernel/retry-with-back-off.js';
import type { BackOff } from '../../../machines/kernel/back-off.js';
import { messageOf } from '../../../protocols/kernel/failure.js';

const REOPEN: BackOff = { firstMs: 100, longestMs: 500 };
/** Fewer mend themselves before anyone could act on a warning. */
const FAILURES_WORTH_TELLING = 3;

export interface KeepOpenOptions {
  clock: Clock;
  signal: AbortSignal;
  /** Told once of each cause that lasts. */
  onFault: (cause: string) => void;
}

/**
 * Opens one of a call's streams again whenever it fails or ends, until the signal is aborted. `use`
 * must then close it. The result resolves when it has.
 */
export async function keepOpen(
  { clock, signal, onFault }: KeepOpenOptions,
  use: () => Promise<void>,
): Promise<void> {
  const told = new Set<string>();
  let using: Promise<unknown> = Promise.resolve();
  const ended = new Error('The stream has ended');
  const tell = (error: unknown, failures: number): void => {
    const cause = messageOf(error);
    if (error === ended || failures < FAILURES_WORTH_TELLING || told.has(cause)) return;
    told.add(cause);
    onFault(cause);
  };
  const attempts = defer(() => (using = use().then(() => Promise.reject(ended)))).pipe(
    retryWithBackOff(clock, REOPEN, tell),
    takeUntil(fromEvent(signal, 'abort')),
  );
  await lastValueFrom(attempts, { defaultValue: undefined });
  await using.catch(() => undefined);
}
