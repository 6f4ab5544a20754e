import { realClock } from '../../io/kernel/real-clock.js';

/** Shorter delays pace the work. Longer ones are limits, after which someone gives up. */
const SHORTEST_LIMIT_MS = 4_000;

/** Real time on which no limit runs out, so that a test with real I/O passes on a slow machine too. */
export function patientClock() {
  const clock = realClock();
  return {
    now: () => clock.now(),
    setTimeout: (callback, delay) =>
      clock.setTimeout(callback, delay < SHORTEST_LIMIT_MS ? delay : delay * 100),
    clearTimeout: (handle) => clock.clearTimeout(handle),
  };
}
