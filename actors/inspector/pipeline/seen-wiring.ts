import { merge, startWith, type Subscription, switchMap, tap } from 'rxjs';
import type { EventObject } from 'xstate';

import { portId } from '../../../protocols/inspector/system-map.js';
import type { Traffic } from '../../kernel/event-bus.js';
import type { InspectedSystems, NamedSystem } from './inspected-systems.js';

/** Stations and sockets come and go without end, so beyond this many the oldest is forgotten. */
const MAX_SPEAKERS = 1_024;
const MAX_SAYINGS_PER_SPEAKER = 512;

/** An event's type, and the one actor that it was sent to, unless it went on the bus. */
export interface Saying {
  type: string;
  target?: string;
}

/**
 * Notes which types of event each actor and port has sent. That is all there is to know of those
 * whose source was never checked, such as a user's own.
 */
export class SeenWiring {
  readonly #sayings = new Map<string, Map<string, Saying>>();
  readonly #subscription: Subscription;

  constructor(inspected: InspectedSystems) {
    const watch = (home: NamedSystem) =>
      home.system.bus.traffic.pipe(tap((traffic) => this.#note(home, traffic)));
    this.#subscription = inspected.replaced
      .pipe(
        startWith(undefined),
        switchMap(() => merge(...inspected.systems.map(watch))),
      )
      .subscribe();
  }

  /** By the id of an actor or port on the map. */
  saidBy(id: string): Saying[] {
    return [...(this.#sayings.get(id)?.values() ?? [])];
  }

  stop(): void {
    this.#subscription.unsubscribe();
  }

  #note({ prefix }: NamedSystem, traffic: Traffic<EventObject>): void {
    const { event, source, byActor, isDelivered, target } = traffic;
    const isForOwnerAlone = isDelivered && target === undefined;
    if (source === undefined || isForOwnerAlone) return;
    const sayings = this.#sayingsOf(byActor ? prefix + source : portId(prefix + source));
    const key = target === undefined ? event.type : `${event.type} ${target}`;
    if (sayings.has(key)) return;
    makeRoom(sayings, MAX_SAYINGS_PER_SPEAKER);
    sayings.set(key, { type: event.type, target: target && prefix + target });
  }

  #sayingsOf(id: string): Map<string, Saying> {
    let sayings = this.#sayings.get(id);
    if (!sayings) {
      makeRoom(this.#sayings, MAX_SPEAKERS);
      this.#sayings.set(id, (sayings = new Map<string, Saying>()));
    }
    return sayings;
  }
}

function makeRoom(entries: Map<string, unknown>, limit: number): void {
  const [oldest = ''] = entries.keys();
  if (entries.size >= limit) entries.delete(oldest);
}
