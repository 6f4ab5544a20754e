import type { TimeSource } from '../../machines/kernel/time-source.js';
import { TimerService } from './timer-service.js';

/** More rounds than this at one instant mean that timers are setting each other with no delay. */
const MAX_ROUNDS_PER_INSTANT = 100_000;

class VirtualTime implements TimeSource {
  #alarm: { deadline: number; ring: () => void } | undefined;
  #roundsThisInstant = 0;

  constructor(private time: number) {}

  now(): number {
    return this.time;
  }

  arm(deadline: number, ring: () => void): void {
    this.#alarm = { deadline, ring };
  }

  disarm(): void {
    this.#alarm = undefined;
  }

  /** Moves to the alarm and rings it, or to `limit` if that comes first. Says whether it rang. */
  step(limit: number): boolean {
    const alarm = this.#alarm && this.#alarm.deadline <= limit ? this.#alarm : undefined;
    const next = Math.max(this.time, alarm?.deadline ?? limit);
    this.#roundsThisInstant = alarm && next === this.time ? this.#roundsThisInstant + 1 : 0;
    if (this.#roundsThisInstant > MAX_ROUNDS_PER_INSTANT) {
      throw new Error(`Virtual time is stuck at ${next} ms: timers keep firing with no delay`);
    }
    this.time = next;
    alarm?.ring();
    return alarm !== undefined;
  }
}

/** The timer service on time that moves only when told to. */
export class VirtualClock extends TimerService {
  readonly #time: VirtualTime;

  constructor(start = 0) {
    const time = new VirtualTime(start);
    super(time);
    this.#time = time;
  }

  /** Fires each timer on the way, at its own time. */
  advance(milliseconds: number): void {
    this.advanceTo(this.now() + checkedSpan(milliseconds));
  }

  /** Time never runs backwards: an earlier time only fires what is due now. */
  advanceTo(time: number): void {
    const limit = Math.max(time, this.now());
    while (this.#time.step(limit));
  }

  /** Like `advance`, but lets promises and streams run between timers. */
  async advanceAsync(milliseconds: number): Promise<void> {
    const limit = this.now() + checkedSpan(milliseconds);
    do await new Promise(setImmediate);
    while (this.#time.step(limit));
  }
}

function checkedSpan(milliseconds: number): number {
  if (milliseconds >= 0 && Number.isFinite(milliseconds)) return milliseconds;
  throw new RangeError(`Cannot advance the clock by ${milliseconds} ms`);
}
