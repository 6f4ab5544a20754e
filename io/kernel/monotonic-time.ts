import type { TimeSource } from '../../machines/kernel/time-source.js';

/** Node.js fires a longer timeout at once. */
const LONGEST_HOST_DELAY_MS = 2 ** 31 - 1;

/** Real time that ignores the date, which jumps on a Pi. The only caller of `setTimeout`. */
export function monotonicTime(): TimeSource {
  let hostTimer: NodeJS.Timeout | undefined;
  // `performance.now()` tells the same time, but takes a millisecond to load.
  const now = (): number => Math.round(process.uptime() * 1e6) / 1000;
  return {
    now,
    arm(deadline, ring) {
      clearTimeout(hostTimer);
      hostTimer = setTimeout(
        ring,
        Math.min(Math.max(Math.ceil(deadline - now()), 0), LONGEST_HOST_DELAY_MS),
      );
    },
    disarm: () => clearTimeout(hostTimer),
  };
}
