import { realClock } from '../../io/kernel/real-clock.js';

export const PAUSE = Symbol('pause');

/** The same items, and `PAUSE` once whenever the next takes longer than `milliseconds`. */
export async function* withPauses<Item>(
  items: AsyncIterable<Item>,
  milliseconds: number,
): AsyncIterable<Item | typeof PAUSE> {
  const clock = realClock();
  const iterator = items[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = iterator.next();
      const hasPaused = await new Promise<boolean>((resolve) => {
        const timer = clock.setTimeout(() => resolve(true), milliseconds);
        const arrive = (): void => {
          clock.clearTimeout(timer);
          resolve(false);
        };
        next.then(arrive, arrive);
      });
      if (hasPaused) yield PAUSE;
      const result = await next;
      if (result.done) return;
      yield result.value;
    }
  } finally {
    // Not awaited: it would wait behind a read of a quiet pipe.
    iterator.return?.().catch(() => undefined);
  }
}
