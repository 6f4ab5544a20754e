import { and, assertEvent, enqueueActions, not, setup } from 'xstate';

import type { Received, Send } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import { frameOf } from '../ibus/shorthand.js';
import { isPowered, type SimIgnition } from './events.js';
import { type CarModel, hasMonitor } from './models.js';

/** As in real logs: a radio looks for its other drives and sets its amplifier. */
const RADIO: Record<CarModel['display'], string[]> = {
  radio: [],
  mid: ['68 D0 5D', '68 FF 36 64', 'E0 80 01'],
  iris: ['68 D0 5D', 'E0 80 01'],
  mir: [],
  videoModule: ['68 6A 01'],
  mk2: ['68 6A 01', '68 FF 36 64'],
  mk4: ['68 76 38 00 00', '68 76 01', '68 6A 01'],
};
/** A CD43 looks for displays that its car never has, and clears its line. */
const RADIO_WITHOUT_CLUSTER = ['68 C0 01', '68 A0 01', '68 80 01', '68 FF 3B 00'];
const GRAPHICS = ['3B 80 14', '3B 80 01', '3B C8 01', '3B ED 01', '3B 6A 01', '3B BB 4F 02 00'];

/** What modules say to each other at key-on. None of it is for the bridge, which must not be misled. */
export const simChatterMachine = setup({
  types: {
    input: {} as Pick<CarModel, 'display' | 'cluster'>,
    context: {} as Pick<CarModel, 'display' | 'cluster'>,
    events: {} as SimIgnition | Received<'pong'>,
    emitted: {} as Send,
  },
  actions: {
    say: enqueueActions(
      ({ context: { display, cluster }, enqueue }, module: 'radio' | 'graphics') => {
        const radio = cluster ? RADIO[display] : RADIO_WITHOUT_CLUSTER;
        for (const text of module === 'radio' ? radio : GRAPHICS) {
          enqueue.emit({ type: 'ibus.send', frame: frameOf(text) });
        }
      },
    ),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    hasGraphics: ({ context }) => hasMonitor(context.display),
    hasGraphicsStarted: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.src === Address.GT && event.justStarted;
    },
  },
}).createMachine({
  id: 'simChatter',
  context: ({ input }) => input,
  initial: 'parked',
  states: {
    parked: { on: { 'sim.ignition': { guard: 'isPowered', target: 'awake' } } },
    awake: {
      entry: { type: 'say', params: 'radio' },
      on: {
        'sim.ignition': { guard: not('isPowered'), target: 'parked' },
        'ibus.pong': {
          guard: and(['hasGraphics', 'hasGraphicsStarted']),
          actions: { type: 'say', params: 'graphics' },
        },
      },
    },
  },
});
