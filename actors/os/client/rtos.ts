import { messageOf } from '../../../protocols/kernel/failure.js';
import type { Clock } from '../../kernel/clock.js';
import { SoftwareTimer, type SoftwareTimerOptions } from '../../kernel/software-timer.js';
import { EventFlags } from './event-flags.js';
import { Mutex } from './mutex.js';
import { Queue, type QueueOptions } from './queue.js';
import { Scheduler, type Showcase } from './scheduler.js';
import { Semaphore, type SemaphoreOptions } from './semaphore.js';
import type { Blocking } from './task.js';
import { Thread, type ThreadOptions } from './thread.js';
import { Worker, type WorkerOptions } from './worker.js';

/** Where an `Rtos` shows its actors and reports its errors. */
export interface RtosOptions {
  /** A system, such as the bridge, whose inspector is to show every thread and object. */
  showIn?: Showcase;
  /** Hears of an exception that ends a thread or a worker's event. The default is a process warning. */
  onError?: (error: unknown, thread: Thread) => void;
}

const SLEEP = { name: 'sleep', serve: () => undefined };

/**
 * Cooperative threads and what they wait for, on any clock. On virtual time a run repeats exactly.
 *
 * @example
 * const os = new Rtos(clock);
 * const keys = os.createQueue<string>({ capacity: 8 });
 * os.createThread({ name: 'reader' }, function* () {
 *   for (;;) console.log(yield* keys.pop());
 * });
 */
export class Rtos {
  readonly #scheduler: Scheduler;
  readonly #threads = new Set<Thread>();
  readonly #onError: (error: unknown, thread: Thread) => void;
  readonly #startedAt: number;

  constructor(clock: Clock, { showIn, onError = warn }: RtosOptions = {}) {
    this.#scheduler = new Scheduler(clock, showIn);
    this.#onError = onError;
    this.#startedAt = clock.now();
  }

  /** Undefined outside a thread, as in a timer's callback. */
  get currentThread(): Thread | undefined {
    return this.threads().find(({ actor }) => actor === this.#scheduler.current?.actor);
  }

  /** Milliseconds since this was made. Like a firmware's tick count, it wraps at 32 bits. */
  milliseconds(): number {
    return Math.floor(this.#scheduler.clock.now() - this.#startedAt) >>> 0;
  }

  /** The threads that have not ended, oldest first. */
  threads(): Thread[] {
    return [...this.#threads];
  }

  /** A table of the threads, for people. */
  threadStatus(): string {
    const width = Math.max('Thread'.length, ...this.threads().map(({ name }) => name.length));
    const row = (name: string, priority: string, state: string, waitingFor = ''): string =>
      `${name.padEnd(width)}  ${priority.padEnd(8)}  ${state.padEnd(9)}  ${waitingFor}`.trimEnd();
    return [
      row('Thread', 'Priority', 'State', 'Waiting for'),
      ...this.threads().map((thread) =>
        row(thread.name, String(thread.priority), thread.state, thread.waitingFor),
      ),
    ].join('\n');
  }

  /** The thread first runs when the clock does, not within this call. */
  createThread<Result>(options: ThreadOptions, body: () => Blocking<Result>): Thread<Result> {
    const thread = new Thread(this.#scheduler, options, body, this.#onError);
    this.#list(thread);
    return thread;
  }

  createWorker(options: WorkerOptions): Worker {
    const worker = new Worker(this.#scheduler, options, this.#onError);
    this.#list(worker.thread);
    return worker;
  }

  createQueue<Item>(options: QueueOptions): Queue<Item> {
    return new Queue(this.#scheduler, options);
  }

  createSemaphore(options: SemaphoreOptions): Semaphore {
    return new Semaphore(this.#scheduler, options);
  }

  createMutex(options: { name?: string } = {}): Mutex {
    return new Mutex(this.#scheduler, options.name);
  }

  createEventFlags(options: { name?: string } = {}): EventFlags {
    return new EventFlags(this.#scheduler, options.name);
  }

  /** A timer that a critical section holds back. */
  createTimer(options: SoftwareTimerOptions, callback: () => void): SoftwareTimer {
    return new SoftwareTimer(this.#scheduler.clock, options, callback);
  }

  /** Returns false if `wake` cut it short. A sleep of 0 only lets equal threads have a turn. */
  *sleep(milliseconds: number): Blocking<boolean> {
    if (milliseconds !== 0)
      return (yield* this.#scheduler.block(SLEEP, milliseconds)) === 'timeout';
    yield* this.#scheduler.giveWay(true);
    return true;
  }

  /** No other thread runs until as many unlocks have followed. */
  lockScheduling(): void {
    this.#scheduler.guard('scheduler.lock');
  }

  unlockScheduling(): void {
    this.#scheduler.guard('scheduler.unlock');
  }

  /** Like the scheduling lock, and timers and time-outs wait as well. */
  enterCritical(): void {
    this.#scheduler.guard('scheduler.enterCritical');
  }

  exitCritical(): void {
    this.#scheduler.guard('scheduler.exitCritical');
  }

  #list(thread: Thread): void {
    this.#threads.add(thread);
    thread.actor.subscribe({ complete: () => this.#threads.delete(thread) });
  }
}

function warn(error: unknown, thread: Thread): void {
  process.emitWarning(`Thread ${thread.name} failed: ${messageOf(error)}`);
}
