import {
  type AnyActor,
  type AnyMachineSnapshot,
  createActor,
  type EventObject,
  type InspectionEvent,
  isMachineSnapshot,
  type Snapshot,
} from 'xstate';

import type { StateValue } from '../../protocols/inspector/chart.js';
import { ActorTimers, type PendingTimer, plainTimer, type RunningTimer } from './actor-timers.js';
import type { Clock } from './clock.js';
import type { Cause } from './event-bus.js';
import { LoopGuard } from './loop-guard.js';
import type { ActorDefinition, MemberKey } from './subsystem.js';
import { beforeEachTimer, setTimerAgain, stopChildren } from './xstate-internals.js';

/** Events kept for an actor while it waits to be restarted. */
export const MAX_HELD_EVENTS = 64;
/** Older ones are stale: acting on a button press long after it would surprise. */
const HOLD_EVENTS_MS = 250;
/** Timers with no delay that may set each other off. */
const MAX_UNDELAYED_TIMERS = 1_000;

export interface HeldEvent {
  event: EventObject;
  time: number;
}

/** All that is needed to carry on with an actor elsewhere. */
export interface ActorCheckpoint {
  definition: string;
  key?: MemberKey;
  /** None means that it is down, and will start afresh. */
  snapshot?: Snapshot<unknown>;
  /** It has crashed, and the snapshot is its last good one. */
  down?: true;
  timers: PendingTimer[];
  held: HeldEvent[];
}

/** What a supervised actor needs of its system. */
export interface ActorHost {
  readonly clock: Clock;
  /** The time of the current turn. */
  now(): number;
  /** Of the timer that began the current turn, or 0. */
  undelayedRun(): number;
  isFact(event: EventObject): boolean;
  /** The retained events of others that this actor listens to, oldest first. */
  factsFor(actor: SupervisedActor): EventObject[];
  timerDue(actor: SupervisedActor, timer: RunningTimer): void;
  created(actor: SupervisedActor, ref: AnyActor): void;
  stepped(actor: SupervisedActor, snapshot: AnyMachineSnapshot, cause: Cause | undefined): void;
  emitted(actor: SupervisedActor, event: EventObject): void;
  crashed(actor: SupervisedActor, error: unknown): void;
  droppedEvent(): void;
  inspect?: (inspected: InspectionEvent) => void;
}

/** One place in a system, and the XState actor that fills it between crashes. */
export class SupervisedActor {
  readonly id: string;
  ref: AnyActor | undefined;
  crashes = 0;
  lastError: string | undefined;

  readonly #timers: ActorTimers;
  readonly #loopGuard = new LoopGuard();
  #lastGood: Snapshot<unknown> | undefined;
  /** The timers that were running when it crashed. */
  #pausedTimers: PendingTimer[] = [];
  #held: HeldEvent[] = [];
  #cause: Cause | undefined;
  #firing: RunningTimer | undefined;

  constructor(
    private readonly host: ActorHost,
    readonly definition: ActorDefinition,
    readonly parent: string,
    readonly key?: MemberKey,
  ) {
    this.id = key === undefined ? definition.id : `${definition.id}:${key}`;
    this.#timers = new ActorTimers(host.clock, (timer) => host.timerDue(this, timer));
  }

  /** From its initial state, with the facts and the latest events that it missed. */
  start(): void {
    this.#lastGood = undefined;
    this.#pausedTimers = [];
    this.#dropStaleEvents();
    this.#run();
    this.#tellFacts();
    this.#catchUp();
  }

  /** From where it was before the step that failed. */
  resume(): void {
    if (!this.#lastGood) return this.start();
    const hasLostEvents = this.#dropStaleEvents();
    this.#run();
    if (hasLostEvents) this.#tellFacts();
    this.#catchUp();
  }

  stop(): void {
    const { ref } = this;
    this.ref = undefined;
    ref?.stop();
    this.#timers.cancelAll();
  }

  crash(error: unknown): void {
    const snapshot: unknown = this.ref?.getSnapshot();
    // Dropping the timer or fact that killed it would leave it waiting, or wrong, for good.
    this.#pausedTimers = this.#timers.pending();
    if (this.#firing?.isOwn) this.#pausedTimers.unshift(plainTimer(this.#firing));
    if (this.#cause && this.host.isFact(this.#cause.event)) {
      this.#held.unshift({ event: this.#cause.event, time: this.host.now() });
    }
    if (isMachineSnapshot(snapshot) && Object.keys(snapshot.children as object).length > 0) {
      // A promise or a callback cannot be taken up half way.
      this.#lastGood = undefined;
      stopChildren(snapshot);
    }
    this.stop();
    this.host.crashed(this, error);
  }

  send(cause: Cause): void {
    const { ref } = this;
    if (ref) return this.#step(cause, () => ref.send(cause.event));
    this.#held.push({ event: cause.event, time: this.host.now() });
    if (this.#held.length > MAX_HELD_EVENTS) {
      this.#held.shift();
      this.host.droppedEvent();
    }
  }

  /** The earliest timer that sends this event, due or not. */
  timerFor(eventType: string): RunningTimer | undefined {
    return this.#timers.earliest(({ event }) => event.type === eventType);
  }

  fire(timer: RunningTimer): void {
    if (!this.#timers.cancel(timer)) return;
    this.#firing = timer;
    this.#loopGuard.reset();
    if (timer.undelayedRun <= MAX_UNDELAYED_TIMERS) {
      this.#step({ event: { type: timer.event.type } }, timer.deliver);
    } else {
      const loop = `${MAX_UNDELAYED_TIMERS} timers in a row with no delay`;
      this.crash(new RangeError(`its chart loops: ${loop}; check its "after"`));
    }
    this.#firing = undefined;
  }

  checkpoint(): ActorCheckpoint {
    const { ref, definition, key } = this;
    const last = this.#lastGood;
    const paused = isMachineSnapshot(last) ? definition.machine.getPersistedSnapshot(last) : last;
    return {
      definition: definition.id,
      key,
      snapshot: ref ? ref.getPersistedSnapshot() : paused,
      ...(!ref && { down: true }),
      timers: ref ? this.#timers.pending() : [...this.#pausedTimers],
      held: [...this.#held],
    };
  }

  /** Where it is in its chart, and none of its data. */
  bareCheckpoint(): ActorCheckpoint {
    const { value } = (this.#lastGood ?? {}) as { value?: unknown };
    const timers = this.ref ? this.#timers.pending() : this.#pausedTimers;
    return {
      definition: this.definition.id,
      key: this.key,
      snapshot: this.#lastGood && ({ status: 'active', value } as unknown as Snapshot<unknown>),
      ...(!this.ref && { down: true }),
      timers: timers.map((timer) => ({ ...timer, event: { type: timer.event.type } })),
      held: [...this.#held],
    };
  }

  restore({ snapshot, down, timers, held }: ActorCheckpoint): void {
    this.#held = [...held];
    this.#lastGood = snapshot;
    this.#pausedTimers = [...timers];
    if (snapshot && !down) this.#run();
  }

  #step(cause: Cause, deliver: () => void): void {
    this.#cause = cause;
    const { causality } = this.host.clock;
    if (causality) causality.deliver(cause.event, deliver, this.#firing?.setBy);
    else deliver();
    this.#cause = undefined;
  }

  /** Says whether any held event has been lost, by age or by number. */
  #dropStaleEvents(): boolean {
    const count = this.#held.length;
    const oldest = this.host.now() - HOLD_EVENTS_MS;
    this.#held = this.#held.filter(({ time }) => time >= oldest);
    return count >= MAX_HELD_EVENTS || this.#held.length < count;
  }

  #tellFacts(): void {
    for (const event of this.host.factsFor(this)) {
      if (this.ref && !this.#held.some((held) => held.event === event)) this.send({ event });
    }
  }

  /** Delivers the held events and overdue timers in the order that they would have come. */
  #catchUp(): void {
    for (let next = this.#held[0]; next && this.ref; next = this.#held[0]) {
      const { event, time } = next;
      const overdue = this.#timers.earliest(({ due }) => due < time);
      if (overdue) this.fire(overdue);
      else {
        this.#held.shift();
        this.send({ event });
      }
    }
  }

  /** Each actor is a root of its own, so that its error reaches nobody but the supervisor. */
  #run(): void {
    const { host } = this;
    const { machine, family, input } = this.definition;
    let next: Pick<RunningTimer, 'id' | 'event' | 'isOwn'>;
    const clock = {
      now: () => host.now(),
      setTimeout: (deliver: () => void, delay: number) => {
        const undelayedRun = delay > 0 ? 0 : host.undelayedRun() + 1;
        const setBy = host.clock.causality?.present;
        const timer = { ...next, due: host.now() + delay, undelayedRun, setBy, deliver };
        this.#timers.set(timer, delay - (host.clock.now() - host.now()));
        return timer;
      },
      clearTimeout: (timer: RunningTimer) => {
        // XState clears the timers of an actor that threw before it tells anyone.
        if ((ref.getSnapshot() as Snapshot<unknown>).status !== 'error') this.#timers.cancel(timer);
      },
    };
    this.#loopGuard.reset();
    const ref: AnyActor = createActor(machine, {
      id: this.id,
      clock,
      inspect: (inspected) => {
        this.#loopGuard.inspect(inspected);
        host.inspect?.(inspected);
      },
      snapshot: this.#lastGood,
      input: family ? { ...(input as object), [family.key]: this.key } : input,
    });
    beforeEachTimer(ref, (delayed, isOwn) => (next = { ...delayed, isOwn }));

    this.ref = ref;
    ref.on('*', (event: EventObject) => host.emitted(this, event));
    ref.subscribe({
      next: (snapshot: AnyMachineSnapshot) => {
        host.clock.history?.note({
          time: host.now(),
          actor: this.id,
          before: (this.#lastGood as { value?: StateValue } | undefined)?.value,
          after: snapshot.value as StateValue,
          event: this.#cause?.event.type,
        });
        this.#lastGood = snapshot;
        host.stepped(this, snapshot, this.#cause);
      },
      error: (error) => this.crash(error),
    });
    host.created(this, ref);
    ref.start();
    if (this.ref !== ref) return;
    for (const timer of this.#pausedTimers.splice(0)) {
      setTimerAgain(ref, timer, timer.due - host.now());
    }
  }
}
