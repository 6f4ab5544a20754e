import { Observable, Subscription } from 'rxjs';
import type { AnyActor, AnyMachineSnapshot, AnyStateMachine, EventObject } from 'xstate';

import { describeMove, type StateValue } from '../../../protocols/inspector/chart.js';
import type { Trace } from '../../../protocols/inspector/feed.js';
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
  #current: Trace | undefined;
  #turnTime: number;

  constructor(
    private readonly home: NamedSystem,
    private readonly emit: (trace: Trace) => void,
  ) {
    const { system } = home;
    this.#turnTime = system.clock.now();
    for (const { id, ref, supervised } of system.actors()) {
      if (ref && supervised) this.#watch(id, ref);
    }
    this.#subscription.add(system.changes.subscribe((change) => this.#changed(change)));
    this.#subscription.add(
      system.inputs.subscribe(({ time }) => {
        this.#turnTime = time;
        this.#current = undefined;
      }),
    );
    // The system's own listener comes first, so the actors have had the event by now.
    this.#subscription.add(
      system.bus.traffic.subscribe(({ event, source, target, isDelivered }) => {
        // Its step has made its trace.
        if (target !== undefined) return;
        const trace = this.#traceOf(event, source);
        if (!isDelivered)
          trace.ports = system.portsFor(event.type).map((port) => this.#nameOf(port));
        this.#current = undefined;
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

  #stepped({ id, snapshot, event, source }: ActorChange & { kind: 'stepped' }): void {
    const watched = this.#watched.get(id);
    if (!watched) return;
    const value = snapshot.value as StateValue;
    const transitions = watched.taken.splice(0);
    const move = transitions.length > 0 ? describeMove(watched.value, value) : undefined;
    watched.value = value;
    if (!event) return;
    const isTimer = event.type.startsWith('xstate.after.');
    const trace = this.#traceOf(event, isTimer ? id : source);
    trace.steps.push({ actor: this.home.prefix + id, move, transitions });
  }

  #traceOf(event: EventObject, source: string | undefined): Trace {
    if (this.#current?.event === event) return this.#current;
    this.#current = {
      time: this.#turnTime,
      system: this.home.name,
      source: source && this.#nameOf(source),
      event,
      steps: [],
      ports: [],
    };
    this.emit(this.#current);
    return this.#current;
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
