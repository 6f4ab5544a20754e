import { type Actor, createActor } from 'xstate';

import type { TimeSource } from '../../machines/kernel/time-source.js';
import { timerMachine } from '../../machines/kernel/timer.js';
import type { Causality } from './causality.js';
import type { Clock, TimerHandle } from './clock.js';
import { type Deadline, DeadlineQueue } from './deadline-queue.js';

interface Timer extends Deadline {
  readonly callback: () => void;
}

/** The clock of the whole system: any number of timers on one host timer. */
export class TimerService implements Clock {
  readonly actor: Actor<typeof timerMachine>;
  /** @internal */
  causality?: Causality;
  readonly #source: TimeSource;
  readonly #queue = new DeadlineQueue<Timer>();
  #nextOrder = 0;

  constructor(source: TimeSource) {
    this.#source = source;
    const machine = timerMachine.provide({
      actions: {
        armHostTimer: ({ context }) => source.arm(context.deadline ?? 0, this.#fireDueTimers),
        disarmHostTimer: () => source.disarm(),
      },
    });
    this.actor = createActor(machine, { id: 'timer' }).start();
  }

  /** How many timers are waiting. */
  get pending(): number {
    return this.#queue.size;
  }

  now(): number {
    return this.#source.now();
  }

  setTimeout(work: () => void, delay: number): TimerHandle {
    if (Number.isNaN(delay)) throw new RangeError('A delay must be a number of milliseconds');
    const due = this.now() + Math.max(delay, 0);
    const callback = this.causality?.bind(work) ?? work;
    const timer = { due, order: this.#nextOrder++, queue: undefined, callback };
    this.#queue.add(timer);
    const { value, context } = this.actor.getSnapshot();
    if (value !== 'firing' && (context.deadline === null || due < context.deadline)) {
      this.#reportEarliest();
    }
    return timer;
  }

  clearTimeout(handle: TimerHandle | undefined): void {
    // While other timers wait, the host timer stays: ringing early once is cheaper than moving it.
    const wasLast = handle && this.#queue.remove(handle) && this.#queue.size === 0;
    if (wasLast && this.actor.getSnapshot().value === 'armed') this.#reportEarliest();
  }

  readonly #fireDueTimers = (): void => {
    this.actor.send({ type: 'timer.rang' });
    // Read once, so that timers which keep setting timers cannot starve I/O on real time.
    const now = this.now();
    const firstNewOrder = this.#nextOrder;
    try {
      let timer = this.#queue.earliest;
      while (timer && timer.due <= now && timer.order < firstNewOrder) {
        this.#queue.remove(timer);
        timer.callback();
        timer = this.#source.isPaused ? undefined : this.#queue.earliest;
      }
    } finally {
      this.#reportEarliest();
    }
  };

  #reportEarliest(): void {
    const timer = this.#queue.earliest;
    this.actor.send(
      timer ? { type: 'timer.scheduled', deadline: timer.due } : { type: 'timer.drained' },
    );
  }
}
