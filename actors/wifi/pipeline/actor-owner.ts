import {
  type Actor,
  type AnyActor,
  type AnyStateMachine,
  createActor,
  type EmittedFrom,
  type InputFrom,
} from 'xstate';

import type { Clock } from '../../kernel/clock.js';

export interface OwnerHooks {
  /** Lists an actor for the inspector, and returns the function that takes it off the list. */
  show?: (id: string, ref: AnyActor) => () => void;
  /** An actor, a timer or a listener threw. */
  fail: (error: unknown) => void;
}

/** Runs a receive path's actors outside any system's turns, and catches whatever they throw. */
export class ActorOwner {
  /** The given clock, except that its timers fail into `fail` and end with `stopAll`. */
  readonly clock: Clock;
  readonly #running = new Map<AnyActor, (() => void) | undefined>();
  #stopped = false;

  constructor(
    clock: Clock,
    private readonly hooks: OwnerHooks,
  ) {
    this.clock = {
      now: () => clock.now(),
      setTimeout: (callback, delay) => clock.setTimeout(() => this.guard(callback), delay),
      clearTimeout: (handle) => clock.clearTimeout(handle),
    };
  }

  start<Machine extends AnyStateMachine>(
    id: string,
    machine: Machine,
    input: InputFrom<Machine>,
    listener?: (event: EmittedFrom<Machine>) => void,
  ): Actor<Machine> {
    const actor: AnyActor = createActor<AnyStateMachine>(machine, { id, input, clock: this.clock });
    if (listener)
      actor.on('*', (event) => this.guard(() => listener(event as EmittedFrom<Machine>)));
    actor.subscribe({ error: this.hooks.fail });
    // The call that failed may run on for a moment after `stopAll`.
    if (this.#stopped) return actor as Actor<Machine>;
    this.#running.set(actor, this.hooks.show?.(id, actor));
    return actor.start() as Actor<Machine>;
  }

  stop(actor: AnyActor): void {
    this.#running.get(actor)?.();
    this.#running.delete(actor);
    actor.stop();
  }

  stopAll(): void {
    this.#stopped = true;
    for (const actor of this.#running.keys()) this.stop(actor);
  }

  guard(work: () => void): void {
    if (this.#stopped) return;
    try {
      work();
    } catch (error) {
      this.hooks.fail(error);
    }
  }
}
