import { assertEvent, assign, emit, setup } from 'xstate';

import { onEach } from '../../machines/car/display/facts.js';
import type { Received } from '../../machines/ibus/events.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { ChangerDropped, PressWheel, SelectSource, TurnKey } from './events.js';
import { HEADER, STATIC_LINES } from './graphics-text.js';

/** Enough to see a title start to scroll. */
export const LINES_PER_ACTION = 6;

type Action = TurnKey | SelectSource | PressWheel | ChangerDropped;
type Text = Received<'titleText' | 'menuText' | 'fieldText'>;

function describe(event: Action | Text): string {
  switch (event.type) {
    case 'sim.turnKey':
      return `The key is turned to "${event.position}"`;
    case 'sim.select':
      return `The radio is switched to the ${event.source === 'changer' ? 'CD changer' : 'tuner'}`;
    case 'sim.wheel':
      return `"${event.key}" is pressed on the steering wheel`;
    case 'sim.changerDropped':
      return 'The radio got no answer in time, and has dropped the changer';
    default:
      return `The display shows [${firstLineIn(event)}]`;
  }
}

/** The text of a single line, or of a monitor's first row; else empty. */
function firstLineIn(event: Action | Text): string {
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

/** Tells what is done in the car, and what the display shows just after. Then it falls silent. */
export const simNarratorMachine = setup({
  types: {
    context: {} as { lines: number; shown: string },
    events: {} as Action | Text,
    emitted: {} as Notice,
  },
  actions: {
    tell: emit(({ event }) => notice('info', describe(event))),
    startCounting: assign({ lines: 0 }),
    countLine: assign(({ context, event }) => ({
      lines: context.lines + 1,
      shown: firstLineIn(event),
    })),
  },
  guards: {
    isNewText: ({ context, event }) => ![context.shown, ''].includes(firstLineIn(event)),
    hasSaidEnough: ({ context }) => context.lines >= LINES_PER_ACTION,
  },
  delays: { attention: 10_000 },
}).createMachine({
  id: 'simNarrator',
  context: { lines: 0, shown: '' },
  initial: 'silent',
  on: onEach(['sim.turnKey', 'sim.select', 'sim.wheel', 'sim.changerDropped'], {
    target: '.watching',
    actions: ['tell', 'startCounting'],
  }),
  states: {
    silent: {},
    watching: {
      always: { guard: 'hasSaidEnough', target: 'silent' },
      on: onEach(['ibus.titleText', 'ibus.menuText', 'ibus.fieldText'], {
        guard: 'isNewText',
        actions: ['tell', 'countLine'],
      }),
      after: { attention: 'silent' },
    },
  },
});
