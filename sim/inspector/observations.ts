// What a saved test may assert: the same readings of the running daemon and of the test's own run.
import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { simulatedPlayerMachine } from '../bluetooth/player.js';
import { trackOf } from '../bluetooth/playlist.js';

export type Systems = Record<
  'bridge' | 'world',
  Pick<ActorSystem, 'actors' | 'actor' | 'snapshot'>
>;

/** Values by the expression that reads each in a test. */
export type Observations = Map<string, unknown>;

export const PHONE_TITLE = 'phone.player.title';

/** They change with each byte, or are no part of a test's bridge. */
const LEFT_OUT = ['ibus', 'kernel', 'own'];

export function stateExpression(system: keyof Systems, id: string): string {
  return `${system}.actor('${id.replace(/['\\]/g, '\\$&')}').state`;
}

export function observe(systems: Systems): Observations {
  const observations: Observations = new Map();
  if (systems.world.actor('phonePlayer')?.ref) {
    const { context } = systems.world.snapshot('phonePlayer', simulatedPlayerMachine);
    observations.set(PHONE_TITLE, trackOf(context).title);
  }
  for (const system of ['bridge', 'world'] as const) {
    for (const { id, state, parent, isSpawned } of systems[system].actors()) {
      if (state === null || isSpawned || LEFT_OUT.includes(parent)) continue;
      observations.set(stateExpression(system, id), state);
    }
  }
  return observations;
}
