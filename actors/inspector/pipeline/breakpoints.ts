import { filter, map, merge, type Observable, type Subscription } from 'rxjs';
import type { AnyMachineSnapshot } from 'xstate';

import { isActive, statesOf, type StateValue } from '../../../protocols/inspector/chart.js';
import type { Breakpoint, Hit } from '../../../protocols/inspector/feed.js';
import { namesEvent } from '../../../protocols/inspector/system-map.js';
import { didYouMean } from '../../../protocols/kernel/suggestion.js';
import { describeChart } from './describe-chart.js';
import { Refusal } from './event-gate.js';
import { type InspectedSystems, type NamedSystem, snapshotOf } from './inspected-systems.js';

/** Tells when an actor enters a state, or an event passes. With none set, it watches nothing. */
export class Breakpoints {
  list: readonly Breakpoint[] = [];
  #watching: Subscription | undefined;

  /** `onHit` is called in the middle of a turn. */
  constructor(
    private readonly inspected: InspectedSystems,
    private readonly onHit: (hit: Hit) => void,
  ) {
    inspected.replaced.subscribe(() => this.#watch());
  }

  /** Refuses one that could never be reached. */
  set(list: readonly Breakpoint[]): void {
    const known = this.list.map((breakpoint) => JSON.stringify(breakpoint));
    for (const breakpoint of list) {
      // One that was set earlier may name an actor that has left for now.
      if (!known.includes(JSON.stringify(breakpoint))) this.#check(breakpoint);
    }
    this.list = list;
    this.#watch();
  }

  #check(breakpoint: Breakpoint): void {
    if ('event' in breakpoint) return this.#checkEvent(breakpoint.event);
    const { actor, state } = breakpoint;
    const logic = this.inspected.find(actor)?.info.logic;
    if (!logic) throw new Refusal(400, `There is no actor named "${actor}"`);
    const paths = statesOf(describeChart(logic).root).flatMap(({ path }) => path || []);
    if (paths.includes(state)) return;
    throw new Refusal(400, `${actor} has no state "${state}"; it has ${paths.join(', ')}`);
  }

  #checkEvent(name: string): void {
    const { inspected } = this;
    const heard = [
      ...inspected.actors().flatMap(({ info }) => info.logic.events as string[]),
      ...inspected.systems.flatMap(({ system }) => [
        ...system.machines().flatMap(({ events }) => events as string[]),
        ...Object.values(system.ports()).flat(),
      ]),
      'system.notice',
    ];
    if (heard.some((type) => namesEvent(name, type) || namesEvent(type, name))) return;
    throw new Refusal(400, `No actor or port listens for "${name}"${didYouMean(name, heard)}`);
  }

  #watch(): void {
    this.#watching?.unsubscribe();
    const hits = this.inspected.systems.flatMap((home) =>
      this.list.map((breakpoint) => {
        const { clock } = home.system;
        const reached =
          'event' in breakpoint ? passings(home, breakpoint.event) : entries(home, breakpoint);
        return reached.pipe(
          map(() => ({ breakpoint, time: clock.now(), trace: clock.causality?.present?.id })),
        );
      }),
    );
    this.#watching = merge(...hits).subscribe(this.onHit);
  }
}

function passings({ system }: NamedSystem, name: string): Observable<unknown> {
  const onBus = system.bus.traffic.pipe(map(({ event }) => event));
  const toActors = system.changes.pipe(
    map((change) => (change.kind === 'stepped' ? change.event : undefined)),
  );
  return merge(toActors, onBus).pipe(filter((event) => !!event && namesEvent(name, event.type)));
}

function entries(
  { system, prefix }: NamedSystem,
  { actor, state }: Extract<Breakpoint, { actor: string }>,
): Observable<unknown> {
  const isIn = (snapshot: AnyMachineSnapshot | undefined): boolean =>
    !!snapshot && isActive(snapshot.value as StateValue, state);
  const info = system.actors().find(({ id }) => prefix + id === actor);
  let wasIn = isIn(info && snapshotOf(info));
  return system.changes.pipe(
    filter((change) => {
      if (prefix + change.id !== actor || change.kind === 'created') return false;
      const before = wasIn;
      wasIn = change.kind === 'stepped' && isIn(change.snapshot);
      return wasIn && !before;
    }),
  );
}
