import type { Actor, EventFromLogic } from 'xstate';

import { threadMachine } from '../../../machines/os/thread.js';
import { checkWhole, OsError } from './os-error.js';
import type { Scheduler } from './scheduler.js';
import { type Blocking, isIn, isSuspended, type Task, type WaitOptions } from './task.js';
import { WaitList } from './wait-list.js';

const LOWEST_PRIORITY = 9;
const DEFAULT_PRIORITY = 5;

/** A new thread's name and priority. */
export interface ThreadOptions {
  name?: string;
  /** From 0, which runs first, to 9. The default is 5. */
  priority?: number;
}

/** Where a thread stands. */
export type ThreadState =
  'ready' | 'running' | 'blocked' | 'suspended' | 'finished' | 'failed' | 'deleted';

/** A generator that the scheduler runs from one wait to the next. */
export class Thread<Result = unknown> {
  readonly actor: Actor<typeof threadMachine>;
  /** What it returned, once it has finished. */
  result: Result | undefined;
  /** What it threw, once it has failed. */
  error: unknown;

  readonly #task: Task;
  readonly #joiners: WaitList;
  readonly #steps: Blocking<Result | undefined>;

  constructor(
    private readonly scheduler: Scheduler,
    { name = 'thread', priority = DEFAULT_PRIORITY }: ThreadOptions,
    body: () => Blocking<Result>,
    private readonly onError: (error: unknown, thread: Thread) => void,
  ) {
    this.actor = scheduler.startActor(threadMachine, name, { priority: checkedPriority(priority) });
    this.#steps = (function* () {
      return yield* body();
    })();
    const task: Task = (this.#task = {
      actor: this.actor,
      turn: 0,
      waitingIn: undefined,
      step: () => this.#step(),
    });
    this.#joiners = new WaitList(scheduler, `the end of ${this.name}`, () => task);

    let wasReady = false;
    const follow = (): void => {
      if (!isIn(task, 'blocked')) task.waitingIn = undefined;
      if (isIn(task, 'ready') && !wasReady) scheduler.enqueue(task);
      wasReady = isIn(task, 'ready');
      scheduler.requestDispatch();
    };
    scheduler.tasks.add(task);
    this.actor.subscribe({
      next: follow,
      complete: () => {
        scheduler.tasks.delete(task);
        this.#joiners.serve();
      },
    });
    follow();
  }

  get name(): string {
    return this.actor.id;
  }

  get state(): ThreadState {
    const { value } = this.actor.getSnapshot();
    if (typeof value === 'string') return value;
    if (isSuspended(this.#task)) return 'suspended';
    return typeof value.alive.work === 'string' ? value.alive.work : 'blocked';
  }

  get priority(): number {
    return this.actor.getSnapshot().context.priority;
  }

  /** The name of what it is blocked on. */
  get waitingFor(): string | undefined {
    return this.#task.waitingIn?.name;
  }

  setPriority(priority: number): void {
    this.#send({ type: 'thread.prioritise', priority: checkedPriority(priority) });
  }

  /** A thread that suspends itself stops at its next `yield*`. */
  suspend(): void {
    this.#send({ type: 'thread.suspend' });
  }

  resume(): void {
    this.#send({ type: 'thread.resume' });
    this.#task.waitingIn?.serve();
  }

  /** Ends its sleep early, or its wait with a `forced` error. */
  wake(): void {
    this.#send({ type: 'thread.wake', reason: 'forced' });
  }

  /** Waits for it to end. Returns what it returned, or throws what it threw. */
  *join(options?: WaitOptions): Blocking<Result> {
    yield* this.#joiners.until(() => this.#hasEnded(), options);
    if (this.state === 'deleted') throw new OsError('deleted', `${this.name} has been deleted`);
    if (this.state === 'failed') throw this.error;
    return this.result as Result;
  }

  /** Ends it where it waits, after running its `finally` blocks. From the thread itself, it does not return. */
  delete(): void {
    if (this.#hasEnded()) return;
    const { current } = this.scheduler;
    // Its clean-up runs as itself, so that it can unlock what it holds.
    this.scheduler.current = this.#task;
    try {
      if (current !== this.#task) this.#steps.return(undefined);
    } finally {
      this.scheduler.current = current;
      this.#send({ type: 'thread.delete' });
    }
    if (current === this.#task) throw new OsError('deleted', `${this.name} has deleted itself`);
  }

  #step(): void {
    this.actor.send({ type: 'thread.run' });
    try {
      const step = this.#steps.next();
      if (step.done) this.result = step.value;
      // After a bare `yield` it is still running, and only lets its equals have a turn.
      this.#send({ type: step.done ? 'thread.finish' : 'thread.yield' });
    } catch (error) {
      if (this.#hasEnded()) return;
      this.error = error;
      this.#send({ type: 'thread.fail' });
      this.onError(error, this);
    }
  }

  #hasEnded(): boolean {
    return this.actor.getSnapshot().status !== 'active';
  }

  #send(event: EventFromLogic<typeof threadMachine>): void {
    if (!this.#hasEnded()) this.actor.send(event);
  }
}

function checkedPriority(priority: number): number {
  return checkWhole("A thread's priority", priority, 0, LOWEST_PRIORITY);
}
