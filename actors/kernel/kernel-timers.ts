import { isKernelTimeBefore, toKernelTime } from '../../protocols/kernel/kernel-time.js';
import type { Clock, TimerHandle } from './clock.js';

const MAX_KERNEL_DELAY_US = 300_000_000;

/** Names the kernel timer that has run out. */
export interface KernelTimerExpiry {
  timerId: number;
  taskId: number;
}

const keyOf = (timerId: number, taskId: number): string => `${taskId}:${timerId}`;

/** Firmware-style timers: named by timer id and task, in microseconds, on a 32-bit clock. */
export class KernelTimers {
  readonly #clock: Clock;
  readonly #notify: (expiry: KernelTimerExpiry) => void;
  readonly #timers = new Map<string, TimerHandle>();

  constructor(clock: Clock, notify: (expiry: KernelTimerExpiry) => void) {
    this.#clock = clock;
    this.#notify = notify;
  }

  /** Microseconds, wrapping at 32 bits. */
  time(): number {
    return toKernelTime(this.#clock.now());
  }

  isPast(time: number): boolean {
    return isKernelTimeBefore(time, this.time());
  }

  /** Replaces any timer with the same id and task. */
  set(timerId: number, taskId: number, delayUs: number): void {
    if (!Number.isInteger(delayUs) || delayUs < 0 || delayUs > MAX_KERNEL_DELAY_US) {
      throw new RangeError(
        `A kernel timer's delay is a whole number of microseconds up to 300 s, not ${delayUs}`,
      );
    }
    this.clear(timerId, taskId);
    const key = keyOf(timerId, taskId);
    const expire = (): void => {
      this.#timers.delete(key);
      this.#notify({ timerId, taskId });
    };
    this.#timers.set(key, this.#clock.setTimeout(expire, delayUs / 1000));
  }

  /** Says whether the timer was active. */
  clear(timerId: number, taskId: number): boolean {
    const key = keyOf(timerId, taskId);
    this.#clock.clearTimeout(this.#timers.get(key));
    return this.#timers.delete(key);
  }

  isActive(timerId: number, taskId: number): boolean {
    return this.#timers.has(keyOf(timerId, taskId));
  }

  /** Clears every timer that was set here. */
  reset(): void {
    for (const handle of this.#timers.values()) this.#clock.clearTimeout(handle);
    this.#timers.clear();
  }
}
