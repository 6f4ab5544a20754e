import { assign, emit, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { Stopping } from '../../kernel/events.js';
import type { Changer, Sound } from '../radio/events.js';
import type { VehicleFact } from '../vehicle/events.js';
import type { Displays, NowPlaying, Settings } from './events.js';
import { type Facts, onEach } from './facts.js';
import { lineMessage, titleLine } from './line-text.js';

/** The cluster's line belongs to the on-board computer, which gets it back after this long. */
const SHOW_FOR_MS = 8_000;

type Coding = Extract<VehicleFact, { type: 'vehicle.coding' }>;
export type ClusterFact = Settings | Displays | Changer | Sound | NowPlaying | Coding;

/** A high cluster shows text, and a low one two digits. */
export type ClusterContent = string | number | null;

function contentFor(facts: Facts<ClusterFact>): ClusterContent {
  const view = facts['menu.nowPlaying']?.view;
  const isWanted = facts['car.settings']?.settings.cluster_titles && facts['car.changer']?.selected;
  if (!isWanted || !view?.playing || facts['car.sound']?.owner !== 'music') return null;
  const cluster = facts['vehicle.coding']?.cluster;
  if (cluster === 'low') return view.trackNumber && view.trackNumber % 100;
  // A single-line radio takes the same frame, so there the title is on the cluster already.
  return cluster === 'high' && facts['car.displays']?.kind !== 'radio' ? titleLine(view) : null;
}

function messageFor(content: ClusterContent, mode: 'show' | 'clear'): IbusMessage {
  if (typeof content === 'string') return lineMessage('cluster', mode === 'show' ? content : '');
  const digits = mode === 'show' ? (content ?? 0) : 0;
  const scale = mode === 'show' ? 'ones' : 'clear';
  return { type: 'clusterNumber', src: Address.NAV, dst: Address.IKE, scale, digits };
}

/** Shows each new track in the cluster for a while. */
export const clusterTextMachine = setup({
  types: {
    context: {} as { facts: Facts<ClusterFact>; content: ClusterContent },
    events: {} as ClusterFact | Stopping,
    emitted: {} as Send,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    adopt: assign({ content: ({ context }) => contentFor(context.facts) }),
    write: emit(({ context }, mode: 'show' | 'clear') =>
      sendMessage(messageFor(context.content, mode), {
        priority: 'text',
        replace: 'display.cluster',
      }),
    ),
  },
  guards: {
    isOutdated: ({ context }) => context.content !== contentFor(context.facts),
    hasNone: ({ context }) => context.content === null,
  },
  delays: { showFor: SHOW_FOR_MS },
}).createMachine({
  id: 'clusterText',
  context: { facts: {}, content: null },
  initial: 'blank',
  on: {
    ...onEach(
      [
        'car.settings',
        'car.displays',
        'car.changer',
        'car.sound',
        'menu.nowPlaying',
        'vehicle.coding',
      ],
      { actions: 'note' },
    ),
    'system.stopping': '.stopped',
  },
  states: {
    blank: { always: { guard: 'isOutdated', target: 'changed', actions: 'adopt' } },
    changed: { always: [{ guard: 'hasNone', target: 'blank' }, { target: 'showing' }] },
    showing: {
      entry: { type: 'write', params: 'show' },
      exit: { type: 'write', params: 'clear' },
      always: { guard: 'isOutdated', target: 'blank' },
      after: { showFor: 'blank' },
    },
    stopped: {},
  },
});
