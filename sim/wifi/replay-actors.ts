import type { AnyActor } from 'xstate';

import { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Clock } from '../../actors/kernel/clock.js';
import type { Spawner } from '../../actors/kernel/spawner.js';

/** Lists an actor for an inspector, and returns the function that takes it off the list. */
export type ShowActor = (id: string, ref: AnyActor) => () => void;

/**
 * For a replay's lower MAC. Its interrupt waits for no time, and moves the receivers' clock frame by
 * frame. A system holds time still during a turn, so the two cannot share one.
 */
export const STOPPED_CLOCK: Clock = {
  now: () => 0,
  setTimeout: () => ({ due: Infinity, order: 0 }),
  clearTimeout: () => undefined,
};

/** The actors of a replay, in a system of their own. A crash would falsify its results, so any is a failure. */
export function replayActors(
  clock: Clock,
  fail: (error: unknown) => void,
  show?: ShowActor,
): Spawner {
  const system = new ActorSystem<never>(clock);
  system.bus.register('supervisor.crashed', ({ actor, error }) =>
    fail(new Error(`${actor} crashed: ${error}`)),
  );
  if (show) {
    const hiders = new Map<string, () => void>();
    system.changes.subscribe((change) => {
      if (change.kind === 'created') hiders.set(change.id, show(change.id, change.ref));
      if (change.kind !== 'removed') return;
      hiders.get(change.id)?.();
      hiders.delete(change.id);
    });
  }
  return system.spawner('wifi', fail);
}
