import { type SchedulerAction, type SchedulerLike, Subscription } from 'rxjs';

import type { Clock, TimerHandle } from './clock.js';

type Work<State> = (this: SchedulerAction<State>, state?: State) => void;

class ClockAction<State> extends Subscription implements SchedulerAction<State> {
  readonly #clock: Clock;
  readonly #work: Work<State>;
  #timer: TimerHandle | undefined;

  constructor(clock: Clock, work: Work<State>) {
    super(() => clock.clearTimeout(this.#timer));
    this.#clock = clock;
    this.#work = work;
  }

  schedule(state?: State, delay = 0): Subscription {
    if (this.closed) return this;
    this.#clock.clearTimeout(this.#timer);
    this.#timer = this.#clock.setTimeout(() => this.#work.call(this, state), delay);
    return this;
  }
}

/** The scheduler to hand every timed RxJS operator: `debounceTime(500, schedulerOn(clock))`. */
export function schedulerOn(clock: Clock): SchedulerLike {
  return {
    now: () => clock.now(),
    schedule: <State>(work: Work<State>, delay?: number, state?: State) =>
      new ClockAction(clock, work).schedule(state, delay),
  };
}
