import { Observable, Subscription } from 'rxjs';
import type { AnyActor, AnyMachineSnapshot, AnyStateMachine, EventObject } from 'xstate';

import { describeMove, type StateValue } from '../../../protocols/inspector/chart.js';
import type { Trace } from '../../../protocols/inspector/feed.js';
import { Causality } from '../../kernel/causality.js';
import type { ActorChange } from '../../kernel/system-types.js';
import { transitionsTaken } from '../../kernel/xstate-internals.js';
import { transitionIndex } from './describe-chart.js';
import type { NamedSystem } from './inspected-systems.js';

interface Watched {
  value: StateValue;
  /** The transitions taken since its last step. */
  taken: number[];
  subscription: { unsubscribe(): void };
}

/**
 * Each event in a system, with the steps that it caused. A trace is emitted when its event is first
 * seen and is filled in until the turn ends, so read it after the turn.
 */
export function tracesOf(home: NamedSystem): Observable<Trace> {
  return new Observable((subscriber) => {
    const tracer = new Tracer(home, (trace) => subscriber.next(trace));
    return () => tracer.stop();
  });
}

class Tracer {
  readonly #watched = new Map<string, Watched>();
  readonly #subscription = new Subscription();
  /** The traces of this turn. */
  readonly #traces = new Map<number, Trace>();
  #turnTime: number;

  constructor(
    private readonly home: NamedSystem,
    private readonly emit: (trace: Trace) => void,
  ) {
    const { system } = home;
    this.#turnTime = system.clock.now();
    this.#subscription.add(Causality.watch(system.clock));
    for (const { id, ref, supervised } of system.actors()) {
      if (ref && supervised) this.#watch(id, ref);
    }
    this.#subscription.add(system.changes.subscribe((change) => this.#changed(change)));
    this.#subscription.add(
      system.inputs.subscribe(({ time }) => {
        this.#turnTime = time;
        this.#traces.clear();
      }),
    );
    // The system's own listener comes first, so the actors have had the event by now.
    this.#subscription.add(
      system.bus.traffic.subscribe(({ event, source, byActor, target, isDelivered }) => {
        // Its step has made its trace.
        if (target !== undefined) return;
        const trace = this.#traceOf(event, source, byActor);
        if (trace && !isDelivered)
          trace.ports = system.portsFor(event.type).map((port) => this.#nameOf(port));
      }),
    );
  }

  stop(): void {
    this.#subscription.unsubscribe();
    for (const id of this.#watched.keys()) this.#forget(id);
  }

  #changed(change: ActorChange): void {
    if (change.kind === 'stepped') return this.#stepped(change);
    this.#forget(change.id);
    if (change.kind === 'created' && this.home.system.actor(change.id)?.supervised) {
      this.#watch(change.id, change.ref);
    }
  }

  #stepped(change: ActorChange & { kind: 'stepped' }): void {
    const { id, snapshot, event, source, byActor } = change;
    const watched = this.#watched.get(id);
    if (!watched) return;
    const value = snapshot.value as StateValue;
    const transitions = watched.taken.splice(0);
    const move = transitions.length > 0 ? describeMove(watched.value, value) : undefined;
    watched.value = value;
    if (!event) return;
    const isTimer = event.type.startsWith('xstate.after.');
    const trace = this.#traceOf(event, isTimer ? id : source, isTimer || byActor);
    trace?.steps.push({ actor: this.home.prefix + id, move, transitions });
  }

  /** None for an event that was already on its way when the tracing began. */
  #traceOf(event: EventObject, source: string | undefined, byActor = false): Trace | undefined {
    const occurrence = this.home.system.clock.causality?.present;
    if (!occurrence) return undefined;
    const { id, cause } = occurrence;
    const known = this.#traces.get(id);
    if (known) return known;
    const trace: Trace = {
      id,
      cause,
      time: this.#turnTime,
      system: this.home.name,
      source: source && this.#nameOf(source),
      ...(source !== undefined && !byActor && { byPort: true }),
      event,
      steps: [],
      ports: [],
    };
    this.#traces.set(id, trace);
    this.emit(trace);
    return trace;
  }

  #nameOf(actorOrPort: string): string {
    return this.home.prefix + actorOrPort;
  }

  #watch(id: string, ref: AnyActor): void {
    const taken: number[] = [];
    const subscription = ref.system.inspect((inspected) => {
      if (inspected.actorRef !== ref) return;
      for (const transition of transitionsTaken(inspected)) {
        const index = transitionIndex(ref.logic as AnyStateMachine, transition);
        if (index !== undefined) taken.push(index);
      }
    });
    const { value = {} } = ref.getSnapshot() as AnyMachineSnapshot as { value?: StateValue };
    this.#watched.set(id, { value, taken, subscription });
  }

  #forget(id: string): void {
    this.#watched.get(id)?.subscription.unsubscribe();
    this.#watched.delete(id);
  }
}
