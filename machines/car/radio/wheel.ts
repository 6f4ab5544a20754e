import { and, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { ButtonAction } from '../../../protocols/ibus/messages/wheel.js';
import type { Received } from '../../ibus/events.js';
import type { Browsing, MenuKey } from '../display/events.js';
import type { Changer, Control } from './events.js';

/** How long after the wheel's release the radio may still report the same press. */
export const RADIO_LAG_MS = 600;
/** No hand gets from the radio's own key to the wheel in this time. */
const RADIO_LEAD_MS = 200;
/** The wheel reports a hold within a second, so by now its release has been lost. */
const PRESS_LIMIT_MS = 3_000;
const HOLD_LIMIT_MS = 60_000;

type Heard = Received<'wheelButton' | 'changerRequest'> | Changer | Browsing;

function directionIn(event: Heard): 'next' | 'previous' | undefined {
  const key =
    (event.type === 'ibus.wheelButton' && event.dst === Address.RAD && event.button) ||
    (event.type === 'ibus.changerRequest' && event.dst === Address.CDC && event.request);
  return key === 'next' || key === 'previous' ? key : undefined;
}

const wheel = (action: ButtonAction) => ({ type: 'isWheel', params: action }) as const;

/**
 * One skip for one press. The radio repeats the wheel's next and previous to the changer, some
 * radios at the press and some at the release: the first report counts, and the other is dropped.
 */
export const wheelMachine = setup({
  types: {
    context: {} as { selected: boolean; browsing: boolean; reportsDue: number },
    events: {} as Heard,
    emitted: {} as Control | MenuKey,
  },
  actions: {
    skip: emit(({ context, event }): Control | MenuKey => {
      const direction = directionIn(event) ?? 'next';
      return context.browsing
        ? { type: 'menu.key', key: direction }
        : { type: 'car.control', action: direction };
    }),
    expectReport: assign({ reportsDue: ({ context }) => context.reportsDue + 1 }),
    dropReport: assign({ reportsDue: ({ context }) => context.reportsDue - 1 }),
    expectNoReport: assign({ reportsDue: 0 }),
    noteSource: assign({ selected: ({ event }) => 'selected' in event && event.selected }),
    noteMenu: assign({ browsing: ({ event }) => 'active' in event && event.active }),
  },
  guards: {
    isSelected: ({ context }) => context.selected,
    isReportDue: ({ context }) => context.reportsDue > 0,
    isSkip: ({ event }) => directionIn(event) !== undefined,
    isWheel: ({ event }, action: ButtonAction) =>
      event.type === 'ibus.wheelButton' && event.action === action && !!directionIn(event),
  },
  delays: {
    radioLead: RADIO_LEAD_MS,
    radioLag: RADIO_LAG_MS,
    pressLimit: PRESS_LIMIT_MS,
    holdLimit: HOLD_LIMIT_MS,
  },
}).createMachine({
  id: 'wheel',
  context: { selected: false, browsing: false, reportsDue: 0 },
  initial: 'idle',
  on: {
    'car.changer': { actions: 'noteSource' },
    'menu.browsing': { actions: 'noteMenu' },
    'ibus.wheelButton': { guard: and(['isSelected', wheel('press')]), target: '.pressed' },
    'ibus.changerRequest': [
      { guard: and(['isSkip', 'isReportDue']), actions: 'dropReport' },
      { guard: 'isSkip', actions: 'skip' },
    ],
  },
  states: {
    idle: {
      entry: 'expectNoReport',
      on: { 'ibus.changerRequest': { guard: 'isSkip', target: 'reported', actions: 'skip' } },
    },
    reported: {
      description: 'The radio spoke first, so a press that follows at once is the same one.',
      on: { 'ibus.wheelButton': { guard: wheel('press'), target: 'spent' } },
      after: { radioLead: 'idle' },
    },
    pressed: {
      on: {
        'ibus.changerRequest': {
          guard: and(['isSkip', not('isReportDue')]),
          target: 'spent',
          actions: 'skip',
        },
        'ibus.wheelButton': [
          { guard: wheel('release'), target: 'released', actions: ['skip', 'expectReport'] },
          { guard: wheel('hold'), target: 'spent' },
        ],
      },
      after: { pressLimit: 'idle' },
    },
    spent: {
      description:
        'This press has skipped already, or is a hold, which the radio turns into a seek.',
      on: { 'ibus.wheelButton': { guard: wheel('release'), target: 'released' } },
      after: { holdLimit: 'idle' },
    },
    released: {
      description: "The radio's report may be still to come.",
      after: { radioLag: 'idle' },
    },
  },
});
