import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats a check until it stops throwing. The limit is no measure of speed: it only ends a hang. */
export async function eventually<Result>(
  check: () => Result | Promise<Result>,
  limitMs = Number(process.env.WAIT_MS ?? 60_000),
  pauseMs = 20,
) {
  const deadline = performance.now() + limitMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await sleep(pauseMs);
    }
  }
}
