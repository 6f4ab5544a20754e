// What an old recording needs beyond the general fitting of `fit-checkpoint.ts`. That already keeps
// every state, context field and timer that still exists, and gives new ones their defaults.
import { parseConfig } from '../../parse-config.js';
import type { Migration } from './migrate.js';

/**
 * For recordings of release 0.1.0, applied in order. Add an entry when something is renamed, or
 * changes its shape or meaning:
 *
 *     { actor: 'changer', states: { 'order.random': 'order.shuffled' } },
 *     { actor: 'wheel', context: ({ reportsDue, ...rest }) => ({ ...rest, due: reportsDue }) },
 *     { event: 'hfp.result', to: (old) => ({ ...old, outcome: { kind: old.outcome } }) },
 *     { checkpoint: (old) => ({ ...old, subsystems: [...old.subsystems, 'lights'] }) },
 */
const FROM_0_1_0: Migration[] = [
  { actor: 'phones', states: { starting: 'away.resting' } },
  { actor: 'nowPlaying', states: { starting: 'noPlayer' } },
  { actor: 'videoSession', states: { starting: 'idle' } },
  {
    event: 'car.settings',
    to: (old) => ({
      ...old,
      // Without `dsp_input`, the recorded `radio.spdif` decides.
      settings: { ...parseConfig({}).settings, dsp_input: undefined, ...(old.settings as object) },
    }),
  },
  { actor: 'dsp', states: { analogue: 'released', digital: 'digital.playing' } },
];

/** Each list leads from the revision that is its index to the next. A release closes the last one. */
export const MIGRATIONS: readonly (readonly Migration[])[] = [FROM_0_1_0];
