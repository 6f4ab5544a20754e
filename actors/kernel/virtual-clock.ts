import type { TimeSource } from '../../machines/kernel/time-source.js';
import type { StateValue } from '../../protocols/inspector/chart.js';
import { conditionGoal, type Goal, isPromise, promiseGoal, stateGoal } from './goals.js';
import { History } from './history.js';
import { TimerService } from './timer-service.js';

/** More rounds than this at one instant mean that timers are setting each other with no delay. */
const MAX_ROUNDS_PER_INSTANT = 100_000;
const DEFAULT_LIMIT_MS = 60_000;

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

/**
 * The timer service on time that moves only when told to.
 *
 * @example
 * const clock = new VirtualClock();
 * clock.setTimeout(() => console.log(clock.now()), 50);
 * clock.advance(1_000); // prints 50
 */
export class VirtualClock extends TimerService {
  /** @internal */
  readonly history = new History();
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

  /**
   * Runs time until the promise settles, and gives its result. After `limitMs`, a minute by default,
   * it rejects with the last transitions of the actors on this clock.
   *
   * @example
   * await clock.advanceUntil(player.playFile(path));
   */
  advanceUntil<Result>(promise: PromiseLike<Result>, limitMs?: number): Promise<Result>;
  /**
   * Runs time until an actor is in a state, or a condition holds. After `limitMs`, a minute by
   * default, it throws with the last transitions of the actors on this clock.
   *
   * @example
   * clock.advanceUntil({ actor: 'call', state: 'incoming' });
   * clock.advanceUntil(() => phone.player.trackNumber === 2, 500);
   */
  advanceUntil(
    goal: { actor: string; state: StateValue } | (() => unknown),
    limitMs?: number,
  ): void;
  advanceUntil(
    wanted: PromiseLike<unknown> | { actor: string; state: StateValue } | (() => unknown),
    limitMs = DEFAULT_LIMIT_MS,
  ): Promise<unknown> | undefined {
    const limit = this.now() + checkedSpan(limitMs);
    if (isPromise(wanted)) return this.#await(wanted, limit, limitMs);
    const goal = this.#goalOf(wanted);
    while (!goal.isReached()) {
      if (!this.#time.step(limit) && !goal.isReached()) throw goal.failure(limitMs);
    }
    return undefined;
  }

  #goalOf(wanted: { actor?: string; state?: StateValue } | (() => unknown) | undefined): Goal {
    if (typeof wanted === 'function') return conditionGoal(this.history, wanted);
    if (wanted?.actor && wanted.state) return stateGoal(this.history, wanted.actor, wanted.state);
    throw new TypeError('advanceUntil takes { actor, state }, a function or a promise');
  }

  async #await(promise: PromiseLike<unknown>, limit: number, limitMs: number): Promise<unknown> {
    const goal = promiseGoal(this.history, promise);
    do {
      await new Promise(setImmediate);
      if (goal.isReached()) return promise;
    } while (this.#time.step(limit));
    throw goal.failure(limitMs);
  }
}

function checkedSpan(milliseconds: number): number {
  if (milliseconds >= 0 && Number.isFinite(milliseconds)) return milliseconds;
  throw new RangeError(`Cannot advance the clock by ${milliseconds} ms`);
}
