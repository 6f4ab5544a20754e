import { type Observable, Subject, Subscription } from 'rxjs';
import type { AnyActor, AnyStateMachine, EventObject, InspectionEvent, SnapshotFrom } from 'xstate';

import { type KernelEvent, notice } from '../../machines/kernel/events.js';
import type { Port } from '../../machines/kernel/port.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { ActorRegistry } from './actor-registry.js';
import { type ActorStreams, streamsOf } from './actor-streams.js';
import type { Clock } from './clock.js';
import { EventBus, type EventOfType, type Traffic } from './event-bus.js';
import { Spawner, type SpawnHost } from './spawner.js';
import type { Subsystem } from './subsystem.js';
import type {
  ActorChange,
  ActorInfo,
  Fault,
  SystemCheckpoint,
  SystemInput,
  TimedInput,
} from './system-types.js';

type Handler = (command: EventObject) => void;

/**
 * Supervised actors, ports, and the bus between them.
 *
 * It works in turns. A turn takes one input and runs everything that follows from it, with the time
 * held still. Inputs that arrive meanwhile, from a listener or a simulator, get turns of their own.
 *
 * @example
 * const system = new ActorSystem(realClock());
 * system.add({ name: 'mine', actors: [defineActor('lamp', lampMachine)] });
 * system.send({ type: 'lamp.on' });
 */
export class ActorSystem<Event extends EventObject = EventObject> {
  /** For listening. Events go in through `send`, so that they are recorded. */
  readonly bus: Omit<EventBus<Event | KernelEvent>, 'trigger' | 'carry' | 'batch'>;
  /** Each input, just before its turn. A checkpoint taken from here leaves that input out. */
  readonly inputs: Observable<TimedInput>;
  readonly changes: Observable<ActorChange>;
  /** @internal */
  readonly faults: Observable<Fault>;

  readonly #bus = new EventBus((error, event) =>
    this.#report(`A listener to ${event.type}`, error),
  );
  readonly #inputs = new Subject<TimedInput>();
  readonly #registry: ActorRegistry;
  readonly #spawnHost: SpawnHost;
  readonly #handlers = new Map<string, { port: string; handle: Handler }[]>();
  readonly #ports: Pick<Port<EventObject, never>, 'close'>[] = [];
  readonly #portEvents = new Subscription();
  readonly #waitingTurns: (() => void)[] = [];
  readonly #leaveHistory: (() => void) | undefined;
  #turnTime: number | undefined;

  constructor(readonly clock: Clock) {
    this.#registry = new ActorRegistry({
      clock,
      now: () => this.#turnTime ?? clock.now(),
      emit: (event, source) => this.#carry({ event, source, byActor: true }),
      timerDue: (actor, eventType, fire) => this.#turn(fire, { kind: 'timer', actor, eventType }),
    });
    this.#spawnHost = {
      clock,
      registry: this.#registry,
      speaker: undefined,
      runNow: (work, input) => (this.#turnTime === undefined ? this.#turn(work, input) : work()),
      show: (traffic) => this.#carry(traffic),
    };
    this.#bus.traffic.subscribe((traffic) => {
      if (clock.causality) clock.causality.present = traffic.occurrence;
      if (traffic.isDelivered) return;
      this.#registry.route(traffic);
      for (const { handle } of this.#handlers.get(traffic.event.type) ?? []) handle(traffic.event);
    });
    this.bus = this.#bus as unknown as EventBus<Event | KernelEvent>;
    this.inputs = this.#inputs.asObservable();
    this.changes = this.#registry.changes.asObservable();
    this.faults = this.#registry.faults;
    this.#leaveHistory = clock.history?.include(() => this.actors());
  }

  /** What was refused, dropped or restarted. */
  get counters(): Readonly<Record<string, number>> {
    return { ...this.#bus.counters, ...this.#registry.counters };
  }

  /** Starts a subsystem's actors. Connect its ports first, or their first commands go unheard. */
  add(subsystem: Subsystem): void {
    this.#turn(() => this.#registry.add(subsystem));
  }

  /** Puts a port's events on the bus, and hands it the commands that it names. */
  connect<Input extends EventObject, Command extends EventObject>(
    name: string,
    port: Port<Input, Command>,
  ): void {
    for (const [type, handler] of Object.entries(
      port.commands as unknown as Record<string, Handler>,
    )) {
      const guarded: Handler = (command) => {
        try {
          handler(command);
        } catch (error) {
          this.#report(`The ${name} port's ${type}`, error);
        }
      };
      this.#handlers.set(type, [
        ...(this.#handlers.get(type) ?? []),
        { port: name, handle: guarded },
      ]);
    }
    this.#ports.push(port);
    this.#portEvents.add(
      port.events.subscribe({
        next: (event) => this.apply({ kind: 'event', event, source: name }),
        error: (error) => this.#report(`The ${name} port`, error),
      }),
    );
  }

  /** The commands that each port takes, by its name. */
  ports(): Record<string, string[]> {
    const ports: Record<string, string[]> = {};
    for (const [type, handlers] of this.#handlers) {
      for (const { port } of handlers) (ports[port] ??= []).push(type);
    }
    return ports;
  }

  /** The machine of every definition, families without members included. */
  machines(): AnyStateMachine[] {
    return this.#registry.machines();
  }

  /** The names of the ports that take this command. */
  portsFor(type: string): string[] {
    return this.#handlers.get(type)?.map(({ port }) => port) ?? [];
  }

  /**
   * Calls the listener with each such event on the bus. Returns the function that ends that.
   *
   * @example
   * const stop = bridge.on('car.ignition', ({ position }) => console.log(position));
   */
  on<Type extends (Event | KernelEvent)['type']>(
    type: Type,
    listener: (event: EventOfType<Event | KernelEvent, Type>) => void,
  ): () => void {
    const own = (event: EventObject): void => listener(event as never);
    this.#bus.register<string>(type, own);
    return () => void this.#bus.unregister(type, own);
  }

  /** Sends an event to everything that listens for it. */
  send(event: Event | KernelEvent): void {
    this.apply({ kind: 'event', event });
  }

  /** Sends an event to one actor, and not over the bus. */
  sendTo(id: string, event: EventObject): void {
    this.apply({ kind: 'event', event, target: id });
  }

  /** Kills an actor as an exception would, to try out its recovery. */
  crash(id: string): void {
    this.apply({ kind: 'crash', actor: id });
  }

  apply(input: SystemInput): void {
    this.#turn(() => {
      if (input.kind === 'timer') this.#registry.fireTimer(input.actor, input.eventType);
      else if (input.kind === 'crash') this.#registry.crash(input.actor);
      else if (input.target)
        this.#registry.sendTo(input.target, { event: input.event, source: input.source });
      else this.#carry({ event: input.event, source: input.source });
    }, input);
  }

  /** @internal For a pipeline whose actors come and go with its data. `parent` groups them in the inspector. */
  spawner(parent: string, fail: (error: unknown) => void): Spawner {
    return new Spawner(this.#spawnHost, parent, (error) => {
      this.#registry.faults.next({ culprit: `The ${parent} pipeline`, error });
      fail(error);
    });
  }

  /** @internal An XState inspector, for the actors that start from now on. */
  inspectWith(inspect: (inspected: InspectionEvent) => void): void {
    this.#registry.inspectWith((inspected) => {
      try {
        inspect(inspected);
      } catch (error) {
        // No notice: the inspector would be told of that too.
        this.#registry.faults.next({ culprit: 'The inspector', error });
      }
    });
  }

  /** @internal Whether an actor, a family or an owner of actors has ever had this name. */
  hasDefined(name: string): boolean {
    return this.#registry.definedNames.has(name);
  }

  /** Lists an actor that something else drives. Returns the function that takes it off the list. */
  show(id: string, ref: AnyActor, parent: string): () => void {
    return this.#registry.show(id, ref, parent);
  }

  /** Every actor that is running, or waits to be restarted. */
  actors(): ActorInfo[] {
    return this.#registry.list();
  }

  /** One actor, with its `state` and `context` at this moment. */
  actor(id: string): ActorInfo | undefined {
    return this.#registry.find(id);
  }

  /** The snapshot of a running actor, typed by the machine that it is known to run. */
  snapshot<Machine extends AnyStateMachine>(id: string, machine: Machine): SnapshotFrom<Machine> {
    const actor = this.actor(id);
    if (!actor?.ref || actor.machine !== machine.id) {
      throw new Error(`No ${machine.id} actor named "${id}" is running`);
    }
    return actor.ref.getSnapshot() as SnapshotFrom<Machine>;
  }

  /**
   * An actor's input, output and snapshots, typed by its machine. It need not exist yet.
   *
   * @example
   * bridge.observe('changer', changerMachine).output.subscribe((event) => console.log(event.type));
   */
  observe<Machine extends AnyStateMachine>(id: string, machine: Machine): ActorStreams<Machine> {
    const actor = (wanted: string): ActorInfo | undefined => this.#registry.find(wanted);
    const running = actor(id)?.machine ?? machine.id;
    if (running !== machine.id) throw new Error(`"${id}" runs ${running}, not ${machine.id}`);
    return streamsOf({ changes: this.changes, traffic: this.#bus.traffic, actor }, id);
  }

  /** The latest of a retained event. */
  latest<Type extends Event['type']>(type: Type): EventOfType<Event, Type> | undefined {
    return this.#registry.latest(type) as EventOfType<Event, Type> | undefined;
  }

  /** The actors of a subsystem that `hidesContext` give only their states and timers. */
  checkpoint(hidesContext?: (subsystem: string) => boolean): SystemCheckpoint {
    return this.#registry.checkpoint(hidesContext);
  }

  /** In place of `add`: carries on from a checkpoint, with the clock at that checkpoint's time. */
  restore(subsystems: readonly Subsystem[], checkpoint: SystemCheckpoint): void {
    this.#turn(() => this.#registry.restore(subsystems, checkpoint));
  }

  /** Stops every actor and closes every port. */
  async stop(): Promise<void> {
    this.#portEvents.unsubscribe();
    this.#turn(() => this.#registry.stopAll());
    this.#handlers.clear();
    this.#leaveHistory?.();
    await Promise.allSettled(this.#ports.splice(0).map(async (port) => port.close()));
  }

  #carry(traffic: Traffic<EventObject>): void {
    const occurrence = this.clock.causality?.next(traffic.event);
    this.#bus.carry(occurrence ? { ...traffic, occurrence } : traffic);
  }

  #turn(work: () => void, input?: SystemInput): void {
    const run = (): void => {
      const time = (this.#turnTime = this.clock.now());
      if (input && this.#inputs.observed) this.#inputs.next({ time, input });
      this.#registry.beginTurn();
      this.#bus.batch(work);
    };
    this.#waitingTurns.push(this.clock.causality?.bind(run) ?? run);
    if (this.#turnTime !== undefined) return;
    try {
      for (const turn of this.#waitingTurns) turn();
    } finally {
      this.#waitingTurns.length = 0;
      this.#turnTime = undefined;
    }
  }

  #report(culprit: string, error: unknown): void {
    this.#registry.faults.next({ culprit, error });
    // A listener that fails on notices would otherwise fail on this one too, for ever.
    if (culprit.endsWith('system.notice')) return;
    this.send(notice('error', `${culprit} failed: ${messageOf(error)}`));
  }
}
