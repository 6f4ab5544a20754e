import type { Actor, AnyMachineSnapshot, AnyStateMachine, EventFromLogic, InputFrom } from 'xstate';

import type { Scheduler } from './scheduler.js';
import type { Task } from './task.js';
import { WaitList } from './wait-list.js';

/** Something that threads wait for. Its chart decides what is possible; the rest wait in line. */
export abstract class OsObject<Machine extends AnyStateMachine> {
  readonly actor: Actor<Machine>;
  protected readonly waiters: WaitList;

  constructor(
    protected readonly scheduler: Scheduler,
    machine: Machine,
    name: string | undefined,
    input: InputFrom<Machine>,
  ) {
    this.actor = scheduler.startActor(machine, name ?? machine.id, input);
    this.waiters = new WaitList(scheduler, this.actor.id, () => this.holder?.());
  }

  get name(): string {
    return this.actor.id;
  }

  /** Wakes every waiter with a `deleted` error. Later calls get the same. */
  delete(): void {
    this.attempt({ type: 'os.delete' } as EventFromLogic<Machine>);
    this.waiters.delete();
  }

  protected holder?(): Task | undefined;

  /** Sends the event if the chart takes it now. */
  protected attempt(event: EventFromLogic<Machine>): boolean {
    const snapshot = this.actor.getSnapshot() as AnyMachineSnapshot;
    const possible = snapshot.status === 'active' && snapshot.can(event);
    if (possible) this.actor.send(event);
    return possible;
  }

  /** An operation that never waits, and so also works outside a thread. */
  protected atOnce(operation: () => boolean): boolean {
    this.waiters.refuseIfDeleted();
    const done = operation();
    if (done) this.waiters.serve();
    return done;
  }
}
