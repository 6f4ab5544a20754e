import type { Subscription } from 'xstate';

import { mutexMachine } from '../../../machines/os/mutex.js';
import { OsError } from './os-error.js';
import { OsObject } from './os-object.js';
import type { Scheduler } from './scheduler.js';
import type { Blocking, Task, WaitOptions } from './task.js';

/** Its owner may lock it again. A thread that ends gives up the mutexes that it holds. */
export class Mutex extends OsObject<typeof mutexMachine> {
  #ownerWatch: Subscription | undefined;

  constructor(scheduler: Scheduler, name: string | undefined) {
    super(scheduler, mutexMachine, name, undefined);
  }

  /** The name of the thread that holds it. */
  get owner(): string | undefined {
    return this.actor.getSnapshot().context.owner ?? undefined;
  }

  /** Fails with `deadlock` rather than wait for a thread that waits for the caller. */
  lock(options?: WaitOptions): Blocking {
    return this.waiters.until((task) => this.#lockFor(task), options);
  }

  tryLock(): boolean {
    return this.atOnce(() => this.#lockFor(this.scheduler.caller()));
  }

  unlock(): void {
    const thread = this.scheduler.current?.actor.id ?? '';
    if (this.atOnce(() => this.attempt({ type: 'mutex.unlock', thread }))) return;
    throw new OsError(
      'notOwner',
      `${this.name} is ${this.owner ? `held by ${this.owner}` : 'not locked'}`,
    );
  }

  protected override holder(): Task | undefined {
    return [...this.scheduler.tasks].find(({ actor }) => actor.id === this.owner);
  }

  #lockFor({ actor }: Task): boolean {
    const thread = actor.id;
    if (!this.attempt({ type: 'mutex.lock', thread })) return false;
    this.#ownerWatch?.unsubscribe();
    this.#ownerWatch = actor.subscribe({
      complete: () => {
        while (this.attempt({ type: 'mutex.unlock', thread }));
        this.waiters.serve();
      },
    });
    return true;
  }
}
