import { setTimeout as sleep } from 'node:timers/promises';

import { eventually as within } from '../../support/eventually.js';

/** It only ends a hang: the guests are emulated, and their host may be busy. */
export const HANG_LIMIT_MS = Number(process.env.LAB_PATIENCE_MS ?? 600_000);
/** Most checks cost the guest a process, so they are spaced out. */
const RETRY_MS = 1_000;

export function eventually<Result>(check: () => Result | Promise<Result>) {
  return within(async () => {
    try {
      return await check();
    } catch (error) {
      await sleep(RETRY_MS);
      throw error;
    }
  }, HANG_LIMIT_MS);
}
