import {
  type AnyActor,
  type AnyMachineSnapshot,
  createActor,
  type EventObject,
  type Snapshot,
} from 'xstate';

import type { Clock, TimerHandle } from './clock.js';
import type { ActorDefinition, MemberKey } from './subsystem.js';

/** Events kept for an actor while it waits to be restarted. */
export const MAX_HELD_EVENTS = 64;
/** Older ones are stale: acting on a button press long after it would surprise. */
export const HOLD_EVENTS_MS = 250;

export interface PendingTimer {
  id: string | undefined;
  event: EventObject;
  due: number;
}

export interface HeldEvent {
  event: EventObject;
  time: number;
}

/** All that is needed to carry on with an actor elsewhere. No snapshot means that it is down. */
export interface ActorCheckpoint {
  definition: string;
  key?: MemberKey;
  snapshot?: Snapshot<unknown>;
  timers: PendingTimer[];
  held: HeldEvent[];
}

/** What a supervised actor needs of its system. */
export interface ActorHost {
  readonly clock: Clock;
  /** The time of the current turn. */
  now(): number;
  timerDue(actor: SupervisedActor, eventType: string, fire: () => void): void;
  created(actor: SupervisedActor, ref: AnyActor): void;
  stepped(actor: SupervisedActor, snapshot: AnyMachineSnapshot): void;
  emitted(actor: SupervisedActor, event: EventObject): void;
  crashed(actor: SupervisedActor, error: unknown): void;
  droppedEvent(): void;
}

interface RunningTimer extends PendingTimer {
  handle: TimerHandle;
  /** False for a timer of a child actor, which a checkpoint cannot carry. */
  own: boolean;
  deliver: () => void;
}

/** One place in a system, and the XState actor that fills it between crashes. */
export class SupervisedActor {
  readonly id: string;
  ref: AnyActor | undefined;
  crashes = 0;
  lastError: string | undefined;

  readonly #timers = new Set<RunningTimer>();
  #held: HeldEvent[] = [];

  constructor(
    private readonly host: ActorHost,
    readonly definition: ActorDefinition,
    readonly parent: string,
    readonly key?: MemberKey,
  ) {
    this.id = key === undefined ? definition.id : `${definition.id}:${key}`;
  }

  start(): void {
    this.#run(undefined);
  }

  stop(): void {
    const { ref } = this;
    this.ref = undefined;
    ref?.stop();
    for (const timer of this.#timers) this.#cancel(timer);
  }

  send(event: EventObject): void {
    if (this.ref) return this.ref.send(event);
    this.#held.push({ event, time: this.host.now() });
    if (this.#held.length > MAX_HELD_EVENTS) {
      this.#held.shift();
      this.host.droppedEvent();
    }
  }

  /** What arrived while it was down, and is still fresh. */
  takeHeldEvents(): EventObject[] {
    const oldest = this.host.now() - HOLD_EVENTS_MS;
    return this.#held.splice(0).flatMap(({ event, time }) => (time >= oldest ? [event] : []));
  }

  /** Fires the earliest timer that sends this event, due or not. */
  fireTimer(eventType: string): void {
    const [timer] = [...this.#timers]
      .filter(({ event }) => event.type === eventType)
      .sort((first, second) => first.due - second.due);
    if (timer) this.#fire(timer);
  }

  checkpoint(): ActorCheckpoint {
    const timers = [...this.#timers].filter(({ own }) => own);
    return {
      definition: this.definition.id,
      key: this.key,
      snapshot: this.ref?.getPersistedSnapshot(),
      timers: timers.map(({ id, event, due }) => ({ id, event, due })),
      held: [...this.#held],
    };
  }

  restore({ snapshot, timers, held }: ActorCheckpoint): void {
    this.#held = [...held];
    if (snapshot) this.#run(snapshot);
    const { ref } = this;
    // XState restores states, but not the delayed transitions that were waiting in them.
    for (const { id, event, due } of timers) {
      ref?.system.scheduler.schedule(ref, ref, event, due - this.host.now(), id);
    }
  }

  /** Each actor is a root of its own, so that its error reaches nobody but the supervisor. */
  #run(snapshot: Snapshot<unknown> | undefined): void {
    const { machine, family, input } = this.definition;
    let scheduling: Pick<RunningTimer, 'id' | 'event' | 'own'>;
    const clock = {
      now: () => this.host.now(),
      setTimeout: (deliver: () => void, delay: number) =>
        this.#setTimer(scheduling, deliver, delay),
      clearTimeout: (timer: RunningTimer) => this.#cancel(timer),
    };
    const ref: AnyActor = createActor(machine, {
      id: this.id,
      clock,
      snapshot,
      input: family ? { ...(input as object), [family.key]: this.key } : input,
    });
    // A clock is told only the delay. Recordings and checkpoints also need the event.
    const { scheduler } = ref.system;
    const schedule = scheduler.schedule.bind(scheduler);
    scheduler.schedule = (source, target, event, delay, id) => {
      scheduling = { id, event, own: source === ref && target === ref };
      schedule(source, target, event, delay, id);
    };

    this.ref = ref;
    ref.on('*', (event: EventObject) => this.host.emitted(this, event));
    ref.subscribe({
      next: (next: AnyMachineSnapshot) => this.host.stepped(this, next),
      error: (error) => this.host.crashed(this, error),
    });
    this.host.created(this, ref);
    ref.start();
  }

  #setTimer(
    what: Pick<RunningTimer, 'id' | 'event' | 'own'>,
    deliver: () => void,
    delay: number,
  ): RunningTimer {
    const { host } = this;
    const due = host.now() + delay;
    const ring = (): void => host.timerDue(this, timer.event.type, () => this.#fire(timer));
    const handle = host.clock.setTimeout(ring, delay - (host.clock.now() - host.now()));
    const timer: RunningTimer = {
      id: what.id,
      event: what.event,
      own: what.own,
      due,
      handle,
      deliver,
    };
    this.#timers.add(timer);
    return timer;
  }

  #fire(timer: RunningTimer): void {
    if (this.#cancel(timer)) timer.deliver();
  }

  #cancel(timer: RunningTimer): boolean {
    this.host.clock.clearTimeout(timer.handle);
    return this.#timers.delete(timer);
  }
}
