import {
  type AnyStateMachine,
  type EmittedFrom,
  type EventFromLogic,
  type EventObject,
  initialTransition,
  type InputFrom,
  type SnapshotFrom,
} from 'xstate';

import type { ActorRegistry } from './actor-registry.js';
import type { Clock } from './clock.js';
import type { Traffic } from './event-bus.js';
import type { SpawnedActor } from './spawned-actor.js';
import type { SystemInput } from './system-types.js';

/** An owner's handle on an actor that it spawned. */
export interface Spawned<Machine extends AnyStateMachine> {
  /** The step is over when this returns, unless the actor's own listener is the caller. */
  send(event: EventFromLogic<Machine>): void;
  getSnapshot(): SnapshotFrom<Machine>;
  stop(): void;
}

/** What the spawners of one system share. */
export interface SpawnHost {
  readonly clock: Clock;
  readonly registry: ActorRegistry;
  /** The actor whose listener is running. What that listener sends counts as sent by it. */
  speaker: string | undefined;
  /** Runs it within the current turn, or else as a turn of its own. */
  runNow(work: () => void, input?: SystemInput): void;
  show(traffic: Traffic<EventObject>): void;
}

/**
 * Spawns the actors of a pipeline, which sends to a machine and acts on its new state in the same call.
 * They are supervised and their events show on the bus, but they hear only what is addressed to them.
 * The pipeline's own state is in no checkpoint, so they are in none either.
 */
export class Spawner {
  readonly clock: Clock;
  readonly #actors = new Set<SpawnedActor>();
  #isStopped = false;

  /** `fail` is told when a listener throws, or an actor keeps crashing. */
  constructor(
    private readonly host: SpawnHost,
    private readonly parent: string,
    private readonly fail: (error: unknown) => void,
  ) {
    this.clock = host.clock;
  }

  spawn<Machine extends AnyStateMachine>(
    id: string,
    machine: Machine,
    input: InputFrom<Machine>,
    listener?: (event: EmittedFrom<Machine>) => void,
  ): Spawned<Machine> {
    // The call that failed may run on for a moment after `stopAll`.
    if (this.#isStopped) return stillborn(machine, input);
    const { host } = this;
    const actor = host.registry.spawn({ id, machine, input }, this.parent, {
      hear: (event) => this.#hear(id, event as EmittedFrom<Machine>, listener),
      giveUp: this.fail,
    });
    this.#actors.add(actor);
    host.runNow(() => actor.start());
    return {
      send: (event) => this.#send(actor, event),
      getSnapshot: () => actor.snapshot as SnapshotFrom<Machine>,
      stop: () => this.#stop(actor),
    };
  }

  stopAll(): void {
    this.#isStopped = true;
    for (const actor of this.#actors) this.#stop(actor);
  }

  #send(actor: SpawnedActor, event: EventObject): void {
    if (actor.isRemoved) return;
    const { host } = this;
    const { speaker: source } = host;
    const target = actor.id;
    const cause =
      source === undefined ? { event, source } : { event, source, byActor: true as const };
    const deliver = (): void => {
      host.show({ ...cause, target, isDelivered: true });
      actor.send(cause);
    };
    host.runNow(deliver, { kind: 'event', event, source, target });
  }

  #hear<Event extends EventObject>(
    id: string,
    event: Event,
    listener?: (event: Event) => void,
  ): void {
    if (this.#isStopped) return;
    const { host } = this;
    const earlier = host.speaker;
    host.show({ event, source: id, byActor: true, isDelivered: true });
    host.speaker = id;
    try {
      listener?.(event);
    } catch (error) {
      this.fail(error);
    } finally {
      host.speaker = earlier;
    }
  }

  #stop(actor: SpawnedActor): void {
    this.#actors.delete(actor);
    if (!actor.isRemoved) this.host.registry.remove(actor);
  }
}

function stillborn<Machine extends AnyStateMachine>(
  machine: Machine,
  input: InputFrom<Machine>,
): Spawned<Machine> {
  const [snapshot] = initialTransition<AnyStateMachine>(machine, input) as [
    SnapshotFrom<Machine>,
    unknown,
  ];
  return { send: () => undefined, getSnapshot: () => snapshot, stop: () => undefined };
}
