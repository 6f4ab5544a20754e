import {
  defer,
  EMPTY,
  filter,
  firstValueFrom,
  map,
  merge,
  type Observable,
  ReplaySubject,
  Subject,
  switchMap,
  takeUntil,
  throwError,
  timer,
} from 'rxjs';

import type { Clock } from './clock.js';
import type { Traffic } from './event-bus.js';
import { schedulerOn } from './scheduler.js';

interface System<Event> {
  clock: Clock;
  bus: { traffic: Observable<Traffic<Event>> };
}

export interface Request {
  /** To go out with the request, and come back with its reply. */
  id: string;
  /** Rejects it unless it ends in time. A later limit replaces an earlier one. */
  failAfter: (milliseconds: number, error: () => Error) => void;
}

/** Each function gives the result, or undefined to wait on. It throws to reject the request. */
export interface Exchange<Event, Result> {
  send?: (request: Request) => void;
  /** Reads each event that carries this request's id. */
  onReply?: (event: Event, request: Request) => Result | undefined;
  /** Reads each event that carries no id. */
  onReport?: (event: Event, request: Request) => Result | undefined;
}

/** Clients that share a system must not share ids. */
const requestCounts = new WeakMap<object, number>();

/** Makes promises of events on a bus, and of the events that answer them. */
export class Requests<Event> {
  /** All that the bus carries. It completes at `close`. */
  readonly events: Observable<Event>;
  readonly #closed = new ReplaySubject<void>(1);
  #isClosed = false;

  constructor(
    private readonly system: System<Event>,
    /** The id of the request that an event answers. */
    private readonly idOf: (event: Event) => string | undefined,
  ) {
    this.events = system.bus.traffic.pipe(
      map(({ event }) => event),
      takeUntil(this.#closed),
    );
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Resolves to undefined if it is closed first. */
  ask<Result>({ send, onReply, onReport }: Exchange<Event, Result>): Promise<Result | undefined> {
    const limits = new Subject<Parameters<Request['failAfter']>>();
    const request: Request = { id: this.#nextId(), failAfter: (...limit) => limits.next(limit) };
    const expiry = limits.pipe(
      switchMap(([delay, error]) =>
        timer(delay, schedulerOn(this.system.clock)).pipe(switchMap(() => throwError(error))),
      ),
    );
    const results = this.events.pipe(
      map((event) => {
        const id = this.idOf(event);
        if (id === undefined) return onReport?.(event, request);
        return id === request.id ? onReply?.(event, request) : undefined;
      }),
      filter((result) => result !== undefined),
    );
    // Last, since the reply may come within `send`.
    const sending = defer(() => {
      send?.(request);
      return EMPTY;
    });
    const outcome = merge(expiry, results, sending).pipe(takeUntil(this.#closed));
    return firstValueFrom(outcome, { defaultValue: undefined });
  }

  /** For a call that is answered within its own turn, or not at all. */
  tell(send: (id: string) => void): Event | undefined {
    const id = this.#nextId();
    let reply: Event | undefined;
    const listening = this.events.subscribe((event) => {
      if (this.idOf(event) === id) reply ??= event;
    });
    send(id);
    listening.unsubscribe();
    return reply;
  }

  close(): void {
    this.#isClosed = true;
    this.#closed.next();
  }

  #nextId(): string {
    const count = (requestCounts.get(this.system) ?? 0) + 1;
    requestCounts.set(this.system, count);
    return `call${count}`;
  }
}
