import type { Clock, TimerHandle } from './clock.js';

/** A timer's period, and whether it repeats. */
export interface SoftwareTimerOptions {
  periodMs: number;
  /** Fires every period rather than once. */
  periodic?: boolean;
}

function checkedPeriod(periodMs: number): number {
  if (periodMs > 0 && Number.isFinite(periodMs)) return periodMs;
  throw new RangeError(`A timer's period must be more than 0 ms, not ${periodMs}`);
}

/**
 * A one-shot or periodic timer. It is made stopped.
 *
 * @example
 * new SoftwareTimer(clock, { periodMs: 100, periodic: true }, blink).start();
 */
export class SoftwareTimer {
  readonly #clock: Clock;
  readonly #periodic: boolean;
  readonly #callback: () => void;
  #periodMs: number;
  #timer: TimerHandle | undefined;

  constructor(clock: Clock, options: SoftwareTimerOptions, callback: () => void) {
    this.#clock = clock;
    this.#periodMs = checkedPeriod(options.periodMs);
    this.#periodic = options.periodic ?? false;
    this.#callback = callback;
  }

  get running(): boolean {
    return this.#timer !== undefined;
  }

  /** When it fires next, on the clock's time; undefined while stopped. */
  get expiresAt(): number | undefined {
    return this.#timer?.due;
  }

  /** Does nothing to a running timer. */
  start(): void {
    if (!this.running) this.reload();
  }

  stop(): void {
    this.#clock.clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Starts a whole period from now, running or not. */
  reload(): void {
    this.#fireIn(this.#periodMs);
  }

  /** Takes the new period, and starts it from now. */
  changePeriod(periodMs: number): void {
    this.#periodMs = checkedPeriod(periodMs);
    this.reload();
  }

  #fireIn(delay: number): void {
    this.stop();
    const timer = this.#clock.setTimeout(() => {
      this.#timer = undefined;
      // Lateness comes off the next period, so the beat does not drift; missed beats are skipped.
      const late = this.#clock.now() - timer.due;
      if (this.#periodic) this.#fireIn(this.#periodMs - (late % this.#periodMs));
      this.#callback();
    }, delay);
    this.#timer = timer;
  }
}
