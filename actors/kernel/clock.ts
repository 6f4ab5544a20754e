import type { Causality } from './causality.js';
import type { Deadline } from './deadline-queue.js';
import type { History } from './history.js';

/** What `setTimeout` gives, for `clearTimeout`. */
export type TimerHandle = Deadline;

/** What everything timed depends on. It also fits XState's `clock` option. Milliseconds. */
export interface Clock {
  /** @internal Kept on virtual time, to explain a wait that fails. */
  readonly history?: History;
  now(): number;
  setTimeout(callback: () => void, delay: number): TimerHandle;
  clearTimeout(handle: TimerHandle | undefined): void;
  /** @internal Present while an inspector asks what causes what. */
  causality?: Causality;
}

export function sleep(clock: Clock, milliseconds: number): Promise<void> {
  return new Promise((resolve) => clock.setTimeout(resolve, milliseconds));
}

/** Waits for the work, but no longer than the limit. Says whether it was done in time. */
export async function settlesWithin(
  clock: Clock,
  limit: number,
  work: Promise<unknown>,
): Promise<boolean> {
  let timer: TimerHandle | undefined;
  const expiry = new Promise<boolean>((resolve) => {
    timer = clock.setTimeout(() => resolve(false), limit);
  });
  try {
    return await Promise.race([work.then(() => true), expiry]);
  } finally {
    clock.clearTimeout(timer);
  }
}
