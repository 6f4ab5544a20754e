import { OsError } from './os-error.js';
import type { Scheduler } from './scheduler.js';
import {
  type Blocking,
  byPrecedence,
  isIn,
  isSuspended,
  type Task,
  type Waitable,
  type WaitOptions,
} from './task.js';

/** Tries the operation for a thread, and says whether it went through. */
type Attempt = (task: Task) => boolean;

const WHY = { timeout: 'timed out', deleted: 'ended: it was deleted', forced: 'was cut short' };

/** The threads that wait for one object. It hands over directly, so a latecomer cannot jump the line. */
export class WaitList implements Waitable {
  readonly #attempts = new Map<Task, Attempt>();
  #deleted = false;

  constructor(
    private readonly scheduler: Scheduler,
    readonly name: string,
    readonly holder?: () => Task | undefined,
  ) {}

  refuseIfDeleted(): void {
    if (this.#deleted) throw new OsError('deleted', `${this.name} has been deleted`);
  }

  *until(attempt: Attempt, { timeoutMs }: WaitOptions = {}): Blocking {
    yield* this.scheduler.giveWay();
    this.refuseIfDeleted();
    const task = this.scheduler.caller();
    if (attempt(task)) return this.serve();

    this.#attempts.set(task, attempt);
    try {
      const reason = timeoutMs === 0 ? 'timeout' : yield* this.scheduler.block(this, timeoutMs);
      if (reason && reason !== 'served')
        throw new OsError(reason, `The wait for ${this.name} ${WHY[reason]}`);
    } finally {
      this.#attempts.delete(task);
    }
  }

  serve(): void {
    // Serving one waiter can unblock another, as when a pop makes room for a push.
    for (let served = true; served;) {
      const waiters = this.#waiters().filter((task) => !isSuspended(task));
      const task = waiters.find((waiter) => this.#attempts.get(waiter)?.(waiter));
      task?.actor.send({ type: 'thread.wake', reason: 'served' });
      served = task !== undefined;
    }
  }

  delete(): void {
    this.#deleted = true;
    for (const task of this.#waiters()) task.actor.send({ type: 'thread.wake', reason: 'deleted' });
  }

  #waiters(): Task[] {
    return [...this.#attempts.keys()].filter((task) => isIn(task, 'blocked')).sort(byPrecedence);
  }
}
