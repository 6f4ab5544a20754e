import type { AnyMachineSnapshot } from 'xstate';

import type { Metric } from '../../../protocols/appliance/prometheus.js';
import type { Bridge } from '../../bridge.js';
import type { ActorInfo } from '../../kernel/system-types.js';

/** Starts counting frames. Returns the function that reads every metric of the bridge. */
export function watchMetrics(bridge: Bridge, problems: () => string[]): () => Metric[] {
  const frames = { received: 0, sent: 0, collided: 0 };
  bridge.bus.stream('ibus.traffic').subscribe(({ kind }) => frames[kind]++);

  return () => {
    const actors = bridge.actors();
    const supervised = actors.filter((actor) => actor.supervised);
    return [
      {
        name: 'dashbridge_healthy',
        type: 'gauge',
        help: 'Whether /healthz finds no problem.',
        samples: [{ value: Number(problems().length === 0) }],
      },
      {
        name: 'dashbridge_ibus_frames_total',
        type: 'counter',
        help: 'I-Bus frames.',
        samples: Object.entries(frames).map(([kind, value]) => ({ labels: { kind }, value })),
      },
      {
        name: 'dashbridge_actor_up',
        type: 'gauge',
        help: 'Whether a supervised actor is running.',
        samples: supervised.map(({ id, ref }) => ({
          labels: { actor: id },
          value: Number(ref !== undefined),
        })),
      },
      {
        name: 'dashbridge_actor_crashes_total',
        type: 'counter',
        help: 'Crashes of a supervised actor.',
        samples: supervised.map(({ id, crashes }) => ({ labels: { actor: id }, value: crashes })),
      },
      {
        name: 'dashbridge_events_total',
        type: 'counter',
        help: 'What an actor has counted, such as input that a limit refused.',
        samples: [...countSamples('kernel', bridge.counters), ...actors.flatMap(actorCounts)],
      },
    ];
  };
}

function actorCounts({ id, ref }: ActorInfo): Metric['samples'] {
  const context: unknown = (ref?.getSnapshot() as AnyMachineSnapshot | undefined)?.context;
  return countSamples(id, Reflect.get(Object(context), 'counters'));
}

function countSamples(actor: string, counters: unknown): Metric['samples'] {
  return Object.entries(Object(counters) as Record<string, unknown>).flatMap(([counter, value]) =>
    typeof value === 'number' && Number.isFinite(value)
      ? [{ labels: { actor, counter }, value }]
      : [],
  );
}
