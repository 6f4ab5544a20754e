import { defer, EMPTY, filter, map, merge, type Observable, of } from 'rxjs';
import type {
  AnyStateMachine,
  EmittedFrom,
  EventFromLogic,
  EventObject,
  SnapshotFrom,
} from 'xstate';

import type { Traffic } from './event-bus.js';
import { outputOf } from './feeds.js';
import type { ActorChange, ActorInfo } from './system-types.js';

/** One actor as RxJS streams. They carry on through its crashes. */
export interface ActorStreams<Machine extends AnyStateMachine> {
  /** Each event that it has taken, after the step. Its own timers are left out. */
  readonly input: Observable<EventFromLogic<Machine>>;
  /** Each event that it emits. */
  readonly output: Observable<EmittedFrom<Machine>>;
  /** Its current snapshot, and then the one after each step. */
  readonly snapshots: Observable<SnapshotFrom<Machine>>;
}

interface Observed {
  changes: Observable<ActorChange>;
  traffic: Observable<Traffic<EventObject>>;
  actor(id: string): ActorInfo | undefined;
}

export function streamsOf<Machine extends AnyStateMachine>(
  system: Observed,
  id: string,
): ActorStreams<Machine> {
  const steps = system.changes.pipe(
    filter((change) => change.kind === 'stepped'),
    filter((step) => step.id === id),
  );
  const current = defer(() => {
    const ref = system.actor(id)?.ref;
    return ref ? of<unknown>(ref.getSnapshot()) : EMPTY;
  });
  return {
    input: steps.pipe(
      map(({ event }) => event),
      filter((event) => event?.type.startsWith('xstate.') === false),
    ) as Observable<EventFromLogic<Machine>>,
    output: outputOf(system.traffic, id) as Observable<EmittedFrom<Machine>>,
    snapshots: merge(steps.pipe(map(({ snapshot }) => snapshot)), current) as Observable<
      SnapshotFrom<Machine>
    >,
  };
}
