import { semaphoreMachine } from '../../../machines/os/semaphore.js';
import { checkWhole, OsError } from './os-error.js';
import { OsObject } from './os-object.js';
import type { Scheduler } from './scheduler.js';
import type { Blocking, WaitOptions } from './task.js';

/** A new semaphore's name and counts. */
export interface SemaphoreOptions {
  name?: string;
  max: number;
  /** 0 by default. */
  initial?: number;
}

/** A counting semaphore, from `Rtos.createSemaphore`. */
export class Semaphore extends OsObject<typeof semaphoreMachine> {
  constructor(scheduler: Scheduler, { name, max, initial = 0 }: SemaphoreOptions) {
    super(scheduler, semaphoreMachine, name, {
      max: checkWhole("A semaphore's maximum", max, 1),
      count: checkWhole("A semaphore's initial count", initial, 0, max),
    });
  }

  get count(): number {
    return this.actor.getSnapshot().context.count;
  }

  give(): void {
    if (this.atOnce(() => this.attempt({ type: 'semaphore.give' }))) return;
    throw new OsError('full', `${this.name} is at its maximum of ${this.count}`);
  }

  take(options?: WaitOptions): Blocking {
    return this.waiters.until(() => this.attempt({ type: 'semaphore.take' }), options);
  }

  tryTake(): boolean {
    return this.atOnce(() => this.attempt({ type: 'semaphore.take' }));
  }
}
