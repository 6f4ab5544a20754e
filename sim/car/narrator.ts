import { assertEvent, emit, setup } from 'xstate';

import { onEach } from '../../machines/car/display/facts.js';
import type { Received } from '../../machines/ibus/events.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { LeaveNetwork, LinkUp, Reordered } from '../wifi/machines/traffic.js';
import type { ChangerDropped, PressWheel, SelectSource, TurnKey } from './events.js';
import { HEADER, STATIC_LINES } from './graphics-text.js';

type Action = TurnKey | SelectSource | PressWheel | ChangerDropped;
type Text = Received<'titleText' | 'menuText' | 'fieldText'>;
type Told = Action | Text | LeaveNetwork | LinkUp | Reordered;

const BLANK_OR_RADIOS_OWN = /^\s*($|(CD|TR) ?\d)/;

function describe(event: Told): string {
  switch (event.type) {
    case 'sim.turnKey':
      return `The key is turned to "${event.position}"`;
    case 'sim.select':
      return `The radio is switched to the ${event.source === 'changer' ? 'CD changer' : 'tuner'}`;
    case 'sim.wheel':
      return `"${event.key}" is pressed on the steering wheel`;
    case 'sim.changerDropped':
      return 'The radio got no answer in time, and has dropped the changer';
    case 'traffic.linkUp':
      return 'A Wi-Fi station joins the home network: its handshake is done, and its port is open';
    case 'traffic.reordered':
      return `Frame ${event.late} of a burst comes late; BlockAck passes on ${event.released.join(', ')} in order`;
    default:
      return `The display shows [${firstLineIn(event)}]`;
  }
}

/** The text of a single line, or of a monitor's first row; else empty. */
function firstLineIn(event: Told): string {
  assertEvent(event, ['ibus.titleText', 'ibus.menuText', 'ibus.fieldText']);
  if (event.layout === HEADER) return '';
  if (event.type === 'ibus.titleText') return event.text;
  if (event.dst !== Address.GT) return '';
  const isFirst =
    event.type === 'ibus.menuText'
      ? event.field === 0
      : event.layout === STATIC_LINES && event.field === 1 && event.cursor === 1;
  return isFirst ? event.text.trim() : '';
}

/** Tells what is done in the car, in one line each. The phone and the screen speak for themselves. */
export const simNarratorMachine = setup({
  types: { events: {} as Told, emitted: {} as Notice },
  actions: { tell: emit(({ event }) => notice('info', describe(event))) },
  guards: { showsTitle: ({ event }) => !BLANK_OR_RADIOS_OWN.test(firstLineIn(event)) },
  delays: { attention: 5_000 },
}).createMachine({
  id: 'simNarrator',
  type: 'parallel',
  on: onEach(['sim.turnKey', 'sim.wheel', 'sim.changerDropped'], { actions: 'tell' }),
  states: {
    display: {
      initial: 'ignored',
      on: { 'sim.select': { target: '.watched', actions: 'tell' } },
      states: {
        ignored: {},
        watched: {
          description: 'Only the first title is told, not each step of its scrolling.',
          on: onEach(['ibus.titleText', 'ibus.menuText', 'ibus.fieldText'], {
            guard: 'showsTitle',
            target: 'ignored',
            actions: 'tell',
          }),
          after: { attention: 'ignored' },
        },
      },
    },
    wifi: {
      initial: 'ignored',
      states: {
        ignored: { on: { 'traffic.leave': 'joining' } },
        joining: { on: { 'traffic.linkUp': { target: 'receiving', actions: 'tell' } } },
        receiving: { on: { 'traffic.reordered': { target: 'ignored', actions: 'tell' } } },
      },
    },
  },
});
