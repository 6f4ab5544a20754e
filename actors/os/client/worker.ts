import { SoftwareTimer } from '../../kernel/software-timer.js';
import { OsError } from './os-error.js';
import { Queue } from './queue.js';
import type { Scheduler } from './scheduler.js';
import type { Blocking } from './task.js';
import { Thread, type ThreadOptions } from './thread.js';

/** The settings of a new worker thread. */
export interface WorkerOptions extends ThreadOptions {
  /** How many events may wait. */
  capacity: number;
}

/** A plain function, or a generator function that may wait. */
export type WorkerEvent = (() => void) | (() => Blocking);

/** A thread that runs the events posted to it, one after the other. One that throws is only reported. */
export class Worker {
  readonly thread: Thread;
  /** Timed events that were skipped because the queue was full. */
  missedEvents = 0;

  readonly #events: Queue<WorkerEvent>;
  readonly #timers = new Set<SoftwareTimer>();

  constructor(
    private readonly scheduler: Scheduler,
    { name = 'worker', priority, capacity }: WorkerOptions,
    onError: (error: unknown, thread: Thread) => void,
  ) {
    const events = (this.#events = new Queue<WorkerEvent>(scheduler, {
      name: `${name}.events`,
      capacity,
    }));
    const thread: Thread = new Thread(
      scheduler,
      { name, priority },
      function* () {
        for (;;) {
          try {
            const steps = (yield* events.pop())();
            if (typeof steps === 'object' && Symbol.iterator in Object(steps)) yield* steps;
          } catch (error) {
            if (thread.state === 'deleted') return;
            onError(error, thread);
          }
        }
      },
      onError,
    );
    this.thread = thread;
    thread.actor.subscribe({
      complete: () => {
        for (const timer of this.#timers) timer.stop();
        events.delete();
      },
    });
  }

  post(event: WorkerEvent): void {
    if (!this.#events.tryPush(event))
      throw new OsError('full', `${this.thread.name} has no room for another event`);
  }

  /** Posts the event once each period. Returns the function that ends this. */
  every(periodMs: number, event: WorkerEvent): () => void {
    if (this.thread.state === 'deleted')
      throw new OsError('deleted', `${this.thread.name} has been deleted`);
    const timer = new SoftwareTimer(this.scheduler.clock, { periodMs, periodic: true }, () => {
      if (!this.#events.tryPush(event)) this.missedEvents++;
    });
    this.#timers.add(timer);
    timer.start();
    return () => {
      timer.stop();
      this.#timers.delete(timer);
    };
  }

  delete(): void {
    this.thread.delete();
  }
}
