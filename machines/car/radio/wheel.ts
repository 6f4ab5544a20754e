import { and, assertEvent, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { ButtonAction } from '../../../protocols/ibus/messages/wheel.js';
import type { Received } from '../../ibus/events.js';
import type { Browsing, MenuKey, Screen } from '../display/events.js';
import { type Facts, onEach } from '../display/facts.js';
import type { Changer, Control } from './events.js';

/** How long after the wheel's release the radio may still report the same press. */
const RADIO_LAG_MS = 600;
/** No hand gets from the radio's own key to the wheel in this time. */
const RADIO_LEAD_MS = 200;
/** The wheel reports a hold within a second, so by now its release has been lost. */
const PRESS_LIMIT_MS = 3_000;
const HOLD_LIMIT_MS = 60_000;

type Fact = Changer | Browsing | Screen;
type InputEvent = Received<'wheelButton' | 'changerRequest'> | Fact;

function directionIn(event: InputEvent): 'next' | 'previous' | undefined {
  assertEvent(event, ['ibus.wheelButton', 'ibus.changerRequest']);
  const key =
    event.type === 'ibus.wheelButton'
      ? event.dst === Address.RAD && event.button
      : event.dst === Address.CDC && event.request;
  return key === 'next' || key === 'previous' ? key : undefined;
}

/** Otherwise the press is for the TV, a tone page or an announcement, unless the radio passes it on. */
function isWheelOurs({ 'car.changer': changer, 'car.screen': screen }: Facts<Fact>): boolean {
  return !!changer?.selected && !changer.paused && !screen?.inUse && screen?.owner !== 'tv';
}

const isWatchingTv = ({ 'car.screen': screen }: Facts<Fact>): boolean =>
  screen?.owner === 'tv' && !!screen.inUse;

const wheel = (action: ButtonAction) => ({ type: 'isWheel', params: action }) as const;

/**
 * One skip for one press. The radio repeats the wheel's next and previous to the changer, some
 * radios at the press and some at the release: the first report counts, and the other is dropped.
 */
export const wheelMachine = setup({
  types: {
    context: {} as { facts: Facts<Fact>; reportsDue: number },
    events: {} as InputEvent,
    emitted: {} as Control | MenuKey,
  },
  actions: {
    skip: emit(({ context, event }): Control | MenuKey => {
      const direction = directionIn(event) ?? 'next';
      return context.facts['menu.browsing']?.active
        ? { type: 'menu.key', key: direction }
        : { type: 'car.control', action: direction };
    }),
    expectReport: assign({ reportsDue: ({ context }) => context.reportsDue + 1 }),
    dropReport: assign({ reportsDue: ({ context }) => context.reportsDue - 1 }),
    expectNoReport: assign({ reportsDue: 0 }),
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
  },
  guards: {
    isWheelOurs: ({ context }) => isWheelOurs(context.facts),
    isReportDue: ({ context }) => context.reportsDue > 0,
    isSkip: ({ context, event }) =>
      directionIn(event) !== undefined && !isWatchingTv(context.facts),
    isWheel: ({ event }, action: ButtonAction) => {
      assertEvent(event, 'ibus.wheelButton');
      return event.action === action && !!directionIn(event);
    },
  },
  delays: {
    radioLead: RADIO_LEAD_MS,
    radioLag: RADIO_LAG_MS,
    pressLimit: PRESS_LIMIT_MS,
    holdLimit: HOLD_LIMIT_MS,
  },
}).createMachine({
  id: 'wheel',
  context: { facts: {}, reportsDue: 0 },
  initial: 'idle',
  on: {
    ...onEach(['car.changer', 'car.screen', 'menu.browsing'], { actions: 'note' }),
    'ibus.wheelButton': { guard: and(['isWheelOurs', wheel('press')]), target: '.pressed' },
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
