import { Subject } from 'rxjs';
import type {
  AnyActor,
  AnyMachineSnapshot,
  AnyStateMachine,
  EventObject,
  InspectionEvent,
} from 'xstate';

import type { RestartActor } from '../../machines/kernel/events.js';
import { FORCED_CRASH, supervisorMachine } from '../../machines/kernel/supervisor.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { ActorGroup } from './actor-group.js';
import type { RunningTimer } from './actor-timers.js';
import type { Clock } from './clock.js';
import type { Cause, Traffic } from './event-bus.js';
import { Feeds } from './feeds.js';
import { RetainedEvents } from './retained-events.js';
import { type Owner, SpawnedActor } from './spawned-actor.js';
import { type ActorDefinition, defineFamily, type Subsystem } from './subsystem.js';
import type { ActorHost, SupervisedActor } from './supervised-actor.js';
import type { ActorChange, ActorInfo, Fault, SystemCheckpoint } from './system-types.js';

const SUPERVISION: Subsystem = {
  name: 'kernel',
  actors: [
    defineFamily(
      'supervisor',
      supervisorMachine,
      { key: 'actor', startsOn: ['supervisor.crashed'], limit: Infinity },
      {},
    ),
  ],
};

interface RegistryHost {
  clock: Clock;
  now: () => number;
  emit: (event: EventObject, actor: string) => void;
  timerDue: (actor: string, eventType: string, fire: () => void) => void;
}

type Listing = Omit<ActorInfo, 'state' | 'context'>;

/** A system's actors: who exists, who hears which event, and what happens when one dies. */
export class ActorRegistry {
  readonly changes = new Subject<ActorChange>();
  readonly faults = new Subject<Fault>();
  /** The id of each definition, shown actor and owner that there has been. */
  readonly definedNames = new Set<string>();
  readonly counters = { crashes: 0, refusedActors: 0, droppedHeldEvents: 0 };

  readonly #subsystems: string[] = [];
  readonly #groups = new Map<string, ActorGroup>();
  readonly #listeners = new Map<string, ActorGroup[]>();
  readonly #actors = new Map<string, SupervisedActor>();
  readonly #shown = new Map<string, Listing>();
  readonly #retained = new RetainedEvents();
  readonly #feeds = new Feeds((id, cause) => this.sendTo(id, cause));
  readonly #actorHost: ActorHost;
  #undelayedRun = 0;

  constructor(private readonly host: RegistryHost) {
    this.#actorHost = {
      clock: host.clock,
      now: host.now,
      undelayedRun: () => this.#undelayedRun,
      isFact: (event) => this.#retained.isFact(event),
      factsFor: (actor) => this.#factsFor(actor),
      timerDue: (actor, timer) =>
        host.timerDue(actor.id, timer.event.type, () => this.#fire(actor, timer)),
      created: ({ id }, ref) => this.changes.next({ kind: 'created', id, time: host.now(), ref }),
      stepped: (actor, snapshot, cause) => this.#stepped(actor, snapshot, cause),
      emitted: ({ id }, event) => host.emit(event, id),
      crashed: (actor, error) => this.#crashed(actor, error),
      droppedEvent: () => this.counters.droppedHeldEvents++,
    };
    this.#define(SUPERVISION);
  }

  inspectWith(inspect: (inspected: InspectionEvent) => void): void {
    this.#actorHost.inspect = inspect;
  }

  add(subsystem: Subsystem): void {
    for (const group of this.#define(subsystem)) {
      if (!group.definition.family) this.#enrol(group.create()).start();
    }
  }

  /** It is not started yet. */
  spawn(definition: ActorDefinition, parent: string, owner: Owner): SpawnedActor {
    if (this.#actors.has(definition.id)) throw idTaken(definition.id);
    this.definedNames.add(parent);
    const actor = new SpawnedActor(this.#actorHost, definition, parent, owner);
    this.#enrol(actor);
    return actor;
  }

  restore(subsystems: readonly Subsystem[], checkpoint: SystemCheckpoint): void {
    const groups = subsystems.flatMap((subsystem) => this.#define(subsystem));
    for (const [index, event] of checkpoint.retained.entries()) {
      this.#retained.note(event, checkpoint.authors?.[index] ?? undefined);
    }
    for (const saved of checkpoint.actors) {
      const group = this.#groups.get(saved.definition);
      if (group) this.#enrol(group.create(saved.key)).restore(saved);
    }
    // A checkpoint from an earlier release knows nothing of newer actors.
    for (const group of groups) {
      if (!group.definition.family && !group.members.size) this.#enrol(group.create()).start();
    }
  }

  checkpoint(hidesContext?: (subsystem: string) => boolean): SystemCheckpoint {
    const retained = this.#retained.all();
    return {
      time: this.host.now(),
      subsystems: this.#subsystems.filter((name) => name !== SUPERVISION.name),
      actors: [...this.#actors.values()]
        .filter((actor) => !(actor instanceof SpawnedActor))
        .map((actor) =>
          hidesContext?.(actor.parent) ? actor.bareCheckpoint() : actor.checkpoint(),
        ),
      retained,
      authors: retained.map((event) => this.#retained.authorOf(event) ?? null),
    };
  }

  route(traffic: Traffic<EventObject>): void {
    const { event, source, byActor } = traffic;
    if (event.type === 'supervisor.restart') this.#restart(event as RestartActor);
    this.#feeds.next(traffic);
    for (const group of this.#listenersTo(event.type)) {
      for (const actor of this.#recipients(group, event)) {
        const isOwn = byActor === true && actor.id === source;
        if (!isOwn && !this.#feeds.carries(actor.id, traffic)) actor.send(traffic);
      }
    }
    this.#retained.note(event, byActor && source);
  }

  sendTo(id: string, cause: Cause): void {
    this.#actors.get(id)?.send(cause);
  }

  /** Fires a timer because a recording says so, whether it is due or not. */
  fireTimer(id: string, eventType: string): void {
    const actor = this.#actors.get(id);
    const timer = actor?.timerFor(eventType);
    if (actor && timer) this.#fire(actor, timer);
  }

  /** Ends the run of timers that set each other off with no delay. */
  beginTurn(): void {
    this.#undelayedRun = 0;
  }

  crash(id: string): void {
    const actor = this.#actors.get(id);
    if (actor?.ref) actor.crash(new Error(FORCED_CRASH));
  }

  show(id: string, ref: AnyActor, parent: string): () => void {
    const logic = ref.logic as AnyStateMachine;
    this.definedNames.add(id).add(parent);
    this.#shown.set(id, {
      id,
      machine: logic.id,
      logic,
      parent,
      ref,
      supervised: false,
      crashes: 0,
      lastError: undefined,
    });
    this.changes.next({ kind: 'created', id, time: this.host.clock.now(), ref });
    return () => {
      if (this.#shown.get(id)?.ref !== ref) return;
      this.#shown.delete(id);
      this.changes.next({ kind: 'removed', id, time: this.host.clock.now() });
    };
  }

  list(): ActorInfo[] {
    return [...[...this.#actors.values()].map(describe), ...this.#shown.values()].map(withState);
  }

  machines(): AnyStateMachine[] {
    return [...this.#groups.values()].map(({ definition }) => definition.machine);
  }

  find(id: string): ActorInfo | undefined {
    const actor = this.#actors.get(id);
    const listing = actor ? describe(actor) : this.#shown.get(id);
    return listing && withState(listing);
  }

  latest(type: string): EventObject | undefined {
    return this.#retained.all().findLast((event) => event.type === type);
  }

  remove(actor: SupervisedActor): void {
    const { id, family } = actor.definition;
    if (actor instanceof SpawnedActor) actor.isRemoved = true;
    actor.stop();
    this.#actors.delete(actor.id);
    this.#groups.get(id)?.members.delete(actor.key);
    // Families can share a key, as a phone's profiles share its address. The facts go with the last.
    const isKin = (other: SupervisedActor): boolean =>
      other.key === actor.key && other.definition.family?.key === family?.key;
    if (family && actor.key !== undefined && ![...this.#actors.values()].some(isKin)) {
      this.#retained.forget(family.key, actor.key);
    }
    this.changes.next({ kind: 'removed', id: actor.id, time: this.host.now() });
  }

  stopAll(): void {
    for (const actor of this.#actors.values()) this.remove(actor);
    this.#groups.clear();
    this.#listeners.clear();
  }

  #define({ name, actors, retained, feed }: Subsystem): ActorGroup[] {
    const taken = actors.find(
      ({ id }, index) =>
        this.#groups.has(id) || actors.findIndex((other) => other.id === id) < index,
    );
    if (taken) throw idTaken(taken.id);
    this.#subsystems.push(name);
    this.#retained.declare(retained);
    if (feed) this.#feeds.add(feed);
    this.#listeners.clear();
    return actors.map((definition) => {
      const group = new ActorGroup(this.#actorHost, definition, name);
      this.#groups.set(definition.id, group);
      this.definedNames.add(definition.id);
      return group;
    });
  }

  #listenersTo(type: string): ActorGroup[] {
    let groups = this.#listeners.get(type);
    if (!groups) {
      groups = [...this.#groups.values()].filter((group) => group.listensTo(type));
      this.#listeners.set(type, groups);
    }
    return groups;
  }

  #recipients(group: ActorGroup, event: EventObject): Iterable<SupervisedActor> {
    const { family } = group.definition;
    const key = group.keyOf(event);
    if (!family || key === undefined) return group.members.values();
    const member = group.members.get(key);
    if (member) return [member];
    if (!family.startsOn.includes(event.type)) return [];
    if (group.members.size >= family.limit) {
      this.counters.refusedActors++;
      return [];
    }
    const created = this.#enrol(group.create(key));
    created.start();
    return [created];
  }

  #enrol(actor: SupervisedActor): SupervisedActor {
    this.#actors.set(actor.id, actor);
    return actor;
  }

  #factsFor({ id, definition, key }: SupervisedActor): EventObject[] {
    const group = this.#groups.get(definition.id);
    return this.#retained
      .all()
      .filter((event) => this.#retained.authorOf(event) !== id)
      .filter((event) => group?.listensTo(event.type) && (group.keyOf(event) ?? key) === key);
  }

  #restart({ actor: id, afresh }: RestartActor): void {
    const actor = this.#actors.get(id);
    if (!actor || actor.ref || actor instanceof SpawnedActor) return;
    if (afresh) actor.start();
    else actor.resume();
  }

  #fire(actor: SupervisedActor, timer: RunningTimer): void {
    this.#undelayedRun = timer.undelayedRun;
    actor.fire(timer);
  }

  #stepped(actor: SupervisedActor, snapshot: AnyMachineSnapshot, cause: Cause | undefined): void {
    if (this.changes.observed) {
      this.changes.next({
        kind: 'stepped',
        id: actor.id,
        time: this.host.now(),
        snapshot,
        ...cause,
      });
    }
    if (snapshot.status === 'done') this.remove(actor);
  }

  #crashed(actor: SupervisedActor, error: unknown): void {
    actor.crashes++;
    actor.lastError = messageOf(error);
    this.counters.crashes++;
    this.changes.next({ kind: 'crashed', id: actor.id, time: this.host.now(), error });
    if (actor.lastError !== FORCED_CRASH)
      this.faults.next({ culprit: actor.id, actor: true, error });
    const crash = { type: 'supervisor.crashed', actor: actor.id, error: actor.lastError };
    this.host.emit(crash, actor.id);
  }
}

function idTaken(id: string): Error {
  return new Error(`There is already an actor named "${id}"; choose another id`);
}

function withState(listing: Listing): ActorInfo {
  const { value = null, context = null } = (listing.ref?.getSnapshot() ?? {}) as {
    value?: ActorInfo['state'];
    context?: ActorInfo['context'];
  };
  return { ...listing, state: value, context };
}

function describe(actor: SupervisedActor): Listing {
  const { id, definition, parent, ref, crashes, lastError } = actor;
  const logic = definition.machine;
  const info = { id, machine: logic.id, logic, parent, ref, supervised: true, crashes, lastError };
  return actor instanceof SpawnedActor ? { ...info, isSpawned: true } : info;
}
