import { Observable, Subject, type Subscription } from 'rxjs';
import type { EventObject } from 'xstate';

import { messageOf } from '../../protocols/kernel/failure.js';
import type { Occurrence } from './causality.js';

const MAX_CALLBACKS = 192;
/** One trigger may cause this many more. Beyond it, listeners are answering each other for ever. */
const MAX_CHAINED_EVENTS = 10_000;

/** The events of one type, out of a union. */
export type EventOfType<Event extends EventObject, Type> = Event & { type: Type };

/** An event, and who sent it. */
export interface Traffic<Event> {
  event: Event;
  /** The id of an actor, or the name of a port. */
  source: string | undefined;
  /** Tells the two apart, since an actor may have the name of its port. */
  byActor?: true;
  /** It went straight to or from a spawned actor. The bus shows it, and hands it to no actor or port. */
  isDelivered?: true;
  /** The spawned actor that it went to. */
  target?: string;
  /** @internal */
  occurrence?: Occurrence;
}

/** An event as an actor gets it. Facts told at a start, and timers, have no source. */
export type Cause = Pick<Traffic<EventObject>, 'event'> & Partial<Traffic<EventObject>>;

interface Registration {
  type: string;
  callback: unknown;
  subscription: Subscription;
}

/**
 * Calls listeners synchronously, in order of registration. An event triggered from a listener waits
 * until every listener has seen the current one, so all of them see the same order.
 *
 * @example
 * const bus = new EventBus<{ type: 'door.opened' }>();
 * bus.register('door.opened', () => console.log('opened'));
 * bus.trigger({ type: 'door.opened' });
 */
export class EventBus<Event extends EventObject = EventObject> {
  readonly counters = { listenerErrors: 0, refusedCallbacks: 0, droppedEvents: 0 };
  /** Every event with its source. Subscribers count as listeners, but not against the limit. */
  readonly traffic: Observable<Traffic<Event>> = this.#observe((traffic, next) => next(traffic));

  readonly #subject = new Subject<Traffic<Event>>();
  readonly #registrations: Registration[] = [];
  readonly #waiting: Traffic<Event>[] = [];
  readonly #onError: (error: unknown, event: Event) => void;
  #dispatching = false;

  constructor(onError: (error: unknown, event: Event) => void = warn) {
    this.#onError = onError;
  }

  register<Type extends Event['type'], Context = undefined>(
    type: Type,
    callback: (event: EventOfType<Event, Type>, context: Context) => void,
    context?: Context,
  ): void {
    if (this.#registrations.length >= MAX_CALLBACKS) {
      this.counters.refusedCallbacks++;
      throw new RangeError(
        `Cannot listen to ${type}: the event bus holds ${MAX_CALLBACKS} callbacks at most; unregister one first`,
      );
    }
    const subscription = this.#subject.subscribe(({ event }) => {
      if (event.type !== type) return;
      try {
        callback(event as EventOfType<Event, Type>, context as Context);
      } catch (error) {
        this.counters.listenerErrors++;
        this.#onError(error, event);
      }
    });
    this.#registrations.push({ type, callback, subscription });
  }

  /** Removes the oldest matching registration, and says whether there was one. */
  unregister(type: Event['type'], callback: (event: never, context: never) => void): boolean {
    const index = this.#registrations.findIndex(
      (registration) => registration.type === type && registration.callback === callback,
    );
    if (index >= 0) this.#registrations.splice(index, 1)[0]?.subscription.unsubscribe();
    return index >= 0;
  }

  /** Events of the given types, as an RxJS stream. */
  stream<Type extends Event['type']>(...types: Type[]): Observable<EventOfType<Event, Type>> {
    return this.#observe(({ event }, next) => {
      if (types.includes(event.type as Type)) next(event as EventOfType<Event, Type>);
    });
  }

  trigger(event: Event, source?: string, byActor?: true): void {
    this.carry(byActor ? { event, source, byActor } : { event, source });
  }

  /** @internal */
  carry(traffic: Traffic<Event>): void {
    this.batch(() => {
      if (this.#waiting.length < MAX_CHAINED_EVENTS) this.#waiting.push(traffic);
      else this.counters.droppedEvents++;
    });
  }

  /** Runs `work`, and only then delivers what it triggered. */
  batch(work: () => void): void {
    if (this.#dispatching) return work();
    this.#dispatching = true;
    try {
      work();
      for (const traffic of this.#waiting) this.#subject.next(traffic);
      const last = this.#waiting[MAX_CHAINED_EVENTS - 1];
      if (last) {
        this.#onError(new RangeError(`cut a loop of ${MAX_CHAINED_EVENTS} events`), last.event);
      }
    } finally {
      this.#waiting.length = 0;
      this.#dispatching = false;
    }
  }

  #observe<Value>(
    select: (traffic: Traffic<Event>, next: (value: Value) => void) => void,
  ): Observable<Value> {
    return new Observable((subscriber) => {
      const next = (value: Value): void => subscriber.next(value);
      return this.#subject.subscribe((traffic) => select(traffic, next));
    });
  }
}

function warn(error: unknown, event: EventObject): void {
  process.emitWarning(`A listener to ${event.type} failed: ${messageOf(error)}`);
}
