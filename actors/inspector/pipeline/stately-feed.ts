import { map, merge, startWith, type Subscription, switchMap } from 'rxjs';
import type { AnyMachineSnapshot, AnyStateMachine } from 'xstate';

import type { Clock } from '../../kernel/clock.js';
import { SoftwareTimer } from '../../kernel/software-timer.js';
import type { ActorChange } from '../../kernel/system-types.js';
import { Broadcast, type Channel, type Client } from './broadcast.js';
import {
  type InspectedActor,
  type InspectedSystems,
  type NamedSystem,
  parentOf,
  snapshotOf,
} from './inspected-systems.js';
import { StatelyMessages, type Subject } from './stately-messages.js';

const SEND_EVERY_MS = 50;
/** Sent at one go. Between such slices the bus gets its turn, so an answer never waits long. */
const CHANGES_PER_SLICE = 8;
const MAX_WAITING_CHANGES = 10_000;

const INIT = { type: 'xstate.init' };
const CHANGED = { type: 'inspector.changed' };

interface Noted {
  home: NamedSystem;
  change: ActorChange;
}

/** The stream behind `/inspect`. A turn pays only for a note of each step. */
export class StatelyFeed implements Channel {
  readonly #broadcast: Broadcast;
  readonly #timer: SoftwareTimer;
  readonly #waiting: Noted[] = [];
  /** Actors that something else drives report no steps, so their snapshots are compared instead. */
  readonly #unsupervised = new WeakMap<object, AnyMachineSnapshot | undefined>();
  #watching: Subscription | undefined;
  #nextSlice: NodeJS.Immediate | undefined;
  /** The date at which the systems' clock read zero. */
  #epoch = 0;

  static async load(
    inspected: InspectedSystems,
    clock: Clock,
    counters: { droppedEvents: number },
  ): Promise<StatelyFeed> {
    return new StatelyFeed(await StatelyMessages.load(), inspected, clock, counters);
  }

  private constructor(
    private readonly messages: StatelyMessages,
    private readonly inspected: InspectedSystems,
    clock: Clock,
    counters: { droppedEvents: number },
  ) {
    this.#broadcast = new Broadcast((lost) => this.#present(lost), counters);
    this.#timer = new SoftwareTimer(clock, { periodMs: SEND_EVERY_MS, periodic: true }, () => {
      this.#nextSlice ??= setImmediate(() => this.#sendSlice());
    });
  }

  join(client: Client): () => void {
    if (this.#broadcast.size === 0) this.#start();
    else this.#send(this.#waiting.splice(0));
    this.#broadcast.add(client);
    return () => {
      this.#broadcast.remove(client);
      if (this.#broadcast.size === 0) this.#stop();
    };
  }

  #start(): void {
    this.#epoch = new Date().getTime() - this.inspected.now();
    const changes = (home: NamedSystem) =>
      home.system.changes.pipe(map((change) => ({ home, change })));
    this.#watching = this.inspected.replaced
      .pipe(
        startWith(undefined),
        switchMap(() => merge(...this.inspected.systems.map(changes))),
      )
      .subscribe((noted) => {
        if (this.#waiting.push(noted) < MAX_WAITING_CHANGES) return;
        this.#broadcast.skip(this.#waiting.splice(0).length);
      });
    this.#timer.start();
  }

  #stop(): void {
    this.#watching?.unsubscribe();
    this.#timer.stop();
    clearImmediate(this.#nextSlice);
    this.#nextSlice = undefined;
    this.#waiting.length = 0;
  }

  #sendSlice(): void {
    this.#send(this.#waiting.splice(0, CHANGES_PER_SLICE));
    this.#nextSlice = this.#waiting.length > 0 ? setImmediate(() => this.#sendSlice()) : undefined;
    if (this.#nextSlice) return;
    const changed = this.inspected.actors().filter((actor) => this.#changedUnseen(actor));
    if (changed.length > 0) {
      this.#broadcast.send(changed.length, () =>
        changed.map((actor) =>
          this.messages.snapshot(
            this.#subject(actor.home, actor.info.id),
            CHANGED,
            snapshotOf(actor.info),
          ),
        ),
      );
    }
    this.#broadcast.recover();
  }

  #send(changes: Noted[]): void {
    if (changes.length === 0) return;
    this.#broadcast.send(changes.length, () => changes.flatMap((noted) => this.#messagesOf(noted)));
  }

  #changedUnseen({ info }: InspectedActor): boolean {
    if (info.supervised || !info.ref) return false;
    const [before, snapshot] = [this.#unsupervised.get(info.ref), snapshotOf(info)];
    this.#unsupervised.set(info.ref, snapshot);
    return before?.value !== snapshot?.value && !before?.matches(snapshot?.value as never);
  }

  #messagesOf({ home, change }: Noted): string[] {
    const subject = this.#subject(home, change.id, change.time);
    switch (change.kind) {
      case 'created': {
        const actor = this.inspected.find(subject.id);
        const machine = change.ref.logic as AnyStateMachine;
        const snapshot = change.ref.getSnapshot() as AnyMachineSnapshot;
        return [this.messages.actor(subject, actor ? parentOf(actor) : null, machine, snapshot)];
      }
      case 'stepped': {
        const { event, source, snapshot } = change;
        if (!event) return [this.messages.snapshot(subject, INIT, snapshot)];
        return [
          this.messages.event(subject, event, source && home.prefix + source),
          this.messages.snapshot(subject, event, snapshot),
        ];
      }
      case 'crashed':
        return [this.messages.snapshot(subject, { type: 'supervisor.crashed' }, undefined)];
      case 'removed':
        return [this.messages.event(subject, { type: 'xstate.stop' })];
    }
  }

  #present(lost: number): string[] {
    const cause = lost > 0 ? { type: 'inspector.gap', lost } : INIT;
    return this.inspected.actors().flatMap((actor) => {
      const { info, home } = actor;
      const subject = this.#subject(home, info.id);
      const snapshot = snapshotOf(info);
      return [
        this.messages.actor(subject, parentOf(actor), info.logic, snapshot),
        this.messages.snapshot(subject, cause, snapshot),
      ];
    });
  }

  #subject(home: NamedSystem, id: string, time = this.inspected.now()): Subject {
    return { id: home.prefix + id, system: home.name, date: this.#epoch + time };
  }
}
