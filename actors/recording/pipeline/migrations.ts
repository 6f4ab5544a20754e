// What an old recording needs beyond the general fitting of `fit-checkpoint.ts`. That already keeps
// every state, context field and timer that still exists, and gives new ones their defaults.
import type { LineContext } from '../../../machines/car/display/line.js';
import { lineFor } from '../../../machines/car/display/line-text.js';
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
  { actor: 'sound', states: { starting: 'music' } },
  { actor: 'music', states: { starting: 'unwanted' } },
  { actor: 'talkButton', states: { off: 'up', 'on.up': 'up', 'on.down': 'down' } },
  {
    actor: 'screen',
    states: {
      'owner.starting': 'owner.nobody',
      'foreground.radioMenu': 'foreground.audio',
      'tv.recalled': 'tv.pictureOnly',
    },
  },
  {
    actor: 'line',
    context: (old) => {
      const { facts } = old as unknown as LineContext;
      return { ...old, line: old.line && lineFor(facts), wanted: lineFor(facts) };
    },
  },
  {
    actor: 'telephoneLamps',
    context: (old) => {
      const { isChangerSelected, ...situation } = old.situation as Record<string, unknown>;
      // That release took every call to be heard.
      return {
        ...old,
        situation: { ...situation, isChangerHeard: isChangerSelected, hasSpeaker: true },
      };
    },
  },
  { actor: 'dsp', states: { analogue: 'released', digital: 'digital.playing' } },
];

/** Each list leads from the revision that is its index to the next. A release closes the last one. */
export const MIGRATIONS: readonly (readonly Migration[])[] = [FROM_0_1_0];
