import {
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  type OperatorFunction,
  Subject,
  tap,
} from 'rxjs';
import type { AnyStateMachine, EmittedFrom, EventFromLogic, EventObject } from 'xstate';

import type { Cause, EventOfType, Traffic } from './event-bus.js';

export interface FeedParts<Event extends EventObject> {
  /** A port's events of one type. */
  port: <Type extends Event['type']>(
    name: string,
    type: Type,
  ) => Observable<EventOfType<Event, Type>>;
  /** Hands each event to an actor, and goes on with what that emits. */
  through: <Machine extends AnyStateMachine>(
    id: string,
    machine: Machine,
  ) => OperatorFunction<EventFromLogic<Machine>, EmittedFrom<Machine>>;
}

/** A function of the `FeedParts` of whichever bus it is for. */
export type Feed = (parts: never) => Observable<unknown>;

type Sender = Omit<Traffic<EventObject>, 'event'> & { type?: string };

const isFrom = (sender: Sender, { event, source, byActor }: Traffic<EventObject>): boolean =>
  source === sender.source &&
  byActor === sender.byActor &&
  event.type === (sender.type ?? event.type);

/**
 * Runs the pipes that lead from a port through a row of actors. What passes from one stage to the
 * next goes by the pipe alone, within the turn; everyone else hears it on the bus as usual.
 */
export class Feeds {
  readonly #traffic = new Subject<Traffic<EventObject>>();
  /** The stage before each actor that is in a feed. */
  readonly #upstream = new Map<string, Sender>();

  constructor(private readonly deliver: (id: string, cause: Cause) => void) {}

  add(feed: Feed): void {
    let last: Sender = { source: undefined };
    const port = (name: string, type: string): Observable<EventObject> => {
      const sender = (last = { source: name, type });
      return this.#traffic.pipe(
        filter((traffic) => isFrom(sender, traffic)),
        map(({ event }) => event),
      );
    };
    const through = (id: string): OperatorFunction<EventObject, EventObject> => {
      const { source, byActor } = last;
      this.#upstream.set(id, last);
      last = { source: id, byActor: true };
      const send = (event: EventObject): void => this.deliver(id, { event, source, byActor });
      return (input) => merge(outputOf(this.#traffic, id), input.pipe(tap(send), ignoreElements()));
    };
    feed({ port, through } as never).subscribe();
  }

  next(traffic: Traffic<EventObject>): void {
    this.#traffic.next(traffic);
  }

  /** Whether a pipe brings this to the actor, so that the router must not. */
  carries(id: string, traffic: Traffic<EventObject>): boolean {
    const sender = this.#upstream.get(id);
    return sender !== undefined && isFrom(sender, traffic);
  }
}

/** What one actor emits. */
export function outputOf(
  traffic: Observable<Traffic<EventObject>>,
  id: string,
): Observable<EventObject> {
  return traffic.pipe(
    // The report of its crash bears its name, but is the kernel's.
    filter(
      ({ event, source, byActor }) =>
        byActor === true && source === id && event.type !== 'supervisor.crashed',
    ),
    map(({ event }) => event),
  );
}
