import type { AnyMachineSnapshot, EventObject } from 'xstate';

import { AT_ONCE_MS, FORCED_CRASH } from '../../machines/kernel/supervisor.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import type { RunningTimer } from './actor-timers.js';
import type { Cause } from './event-bus.js';
import type { ActorDefinition } from './subsystem.js';
import { type ActorHost, SupervisedActor } from './supervised-actor.js';

export interface Owner {
  /** Takes what the actor emitted, once the step is over. */
  hear(event: EventObject): void;
  /** The actor crashed again at once, and stays down. */
  giveUp(error: unknown): void;
}

/**
 * A supervised actor whose state other code reads right after sending to it. That code cannot wait
 * for the supervisor, so after a crash the actor resumes within the same turn.
 */
export class SpawnedActor extends SupervisedActor {
  /** Its last good one, also once it has stopped. */
  snapshot: AnyMachineSnapshot | undefined;
  isRemoved = false;
  readonly #now: () => number;
  readonly #emitted: EventObject[];
  /** What its owner sends while hearing it waits until all of that step has been heard. */
  readonly #steps: (() => void)[] = [];
  #lastFaultAt = -Infinity;

  constructor(
    host: ActorHost,
    definition: ActorDefinition,
    parent: string,
    private readonly owner: Owner,
  ) {
    const emitted: EventObject[] = [];
    super({ ...host, emitted: (_, event) => emitted.push(event) }, definition, parent);
    this.#emitted = emitted;
    this.#now = () => host.now();
  }

  override start(): void {
    this.#inOrder(() => super.start());
  }

  override send(cause: Cause): void {
    this.#inOrder(() => super.send(cause));
  }

  override fire(timer: RunningTimer): void {
    this.#inOrder(() => super.fire(timer));
  }

  override crash(error: unknown): void {
    super.crash(error);
    if (messageOf(error) !== FORCED_CRASH) {
      const isRepeat = this.#now() - this.#lastFaultAt < AT_ONCE_MS;
      this.#lastFaultAt = this.#now();
      if (isRepeat) return this.owner.giveUp(error);
    }
    this.#inOrder(() => this.resume());
  }

  #inOrder(step: () => void): void {
    if (this.#steps.push(step) > 1) return;
    try {
      for (const next of this.#steps) {
        if (this.isRemoved) return;
        next();
        if (this.ref) this.snapshot = this.ref.getSnapshot() as AnyMachineSnapshot;
        for (const event of this.#emitted.splice(0)) this.owner.hear(event);
      }
    } finally {
      this.#steps.length = 0;
    }
  }
}
