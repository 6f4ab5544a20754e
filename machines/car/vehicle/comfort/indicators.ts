import { and, assertEvent, assign, emit, not, setup } from 'xstate';

import type { Side } from '../../../../protocols/ibus/jobs/light-jobs.js';
import type { Received } from '../../../ibus/events.js';
import type { Settings } from '../../display/events.js';
import type { Ignition } from '../../radio/events.js';
import type { LightRequest, ModulesFound } from '../events.js';
import { isIgnitionOn } from '../ignition-on.js';

/** The slowest flash that the law allows is one a second. */
const FLASH_PERIOD_MS = 1_000;
const LAMP_LIT_MS = 350;
/** In case the report that the indicator is off never comes. */
const DRIVER_SILENT_MS = 10_000;

type InputEvent = Ignition | Settings | ModulesFound | Received<'lamps'>;

function sidesLit(event: InputEvent): Side[] {
  assertEvent(event, 'ibus.lamps');
  return (['left', 'right'] as const).filter((side) => event.on.includes(side));
}

/** A failed bulb doubles the rate and upsets the reports, so the flashes cannot be counted. */
function hasFailedBulb(event: InputEvent): boolean {
  assertEvent(event, 'ibus.lamps');
  return event.fastFlash || event.faults.includes('left') || event.faults.includes('right');
}

interface Context {
  flashesWanted: number;
  moduleKnown: boolean;
  side: Side | null;
  flashes: number;
}

/** One touch of the stalk gives several flashes. In any doubt it does nothing. */
export const indicatorsMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as LightRequest },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['car.settings', 'vehicle.modules']);
      if (event.type === 'car.settings') return { flashesWanted: event.settings.indicator_flashes };
      return { moduleKnown: event.modules.light !== null };
    }),
    noteFirstFlash: assign(({ event }) => ({ side: sidesLit(event)[0] ?? null, flashes: 1 })),
    countFlash: assign({ flashes: ({ context }) => context.flashes + 1 }),
    indicate: emit(({ context }): LightRequest => ({
      type: 'lights.indicate',
      side: context.side,
    })),
    release: emit({ type: 'lights.indicate', side: null }),
  },
  guards: {
    isIgnitionOn,
    isEnabled: ({ context }) => context.flashesWanted > 1 && context.moduleKnown,
    isLit: ({ event }) => sidesLit(event).length > 0,
    isFlash: ({ event }) => {
      assertEvent(event, 'ibus.lamps');
      return event.flash;
    },
    isOneSide: ({ event }) => sidesLit(event).length === 1,
    hasFailedBulb: ({ event }) => hasFailedBulb(event),
    isInterruption: ({ context, event }) =>
      hasFailedBulb(event) || sidesLit(event).some((side) => side !== context.side),
    hasFlashedEnough: ({ context }) => context.flashes >= context.flashesWanted,
  },
  delays: {
    oneFlash: FLASH_PERIOD_MS,
    rest: FLASH_PERIOD_MS * 1.2,
    lampLit: LAMP_LIT_MS,
    driverSilent: DRIVER_SILENT_MS,
    limit: ({ context }) => context.flashesWanted * FLASH_PERIOD_MS,
  },
}).createMachine({
  id: 'indicators',
  context: { flashesWanted: 0, moduleKnown: false, side: null, flashes: 0 },
  // After a fresh start, an earlier request may still stand.
  entry: 'release',
  initial: 'switchedOff',
  on: {
    'car.settings': { actions: 'note' },
    'vehicle.modules': { actions: 'note' },
    'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff' },
  },
  states: {
    switchedOff: { on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'resting' } } },
    resting: {
      description: 'A flash so soon after another, or after a start, may not be a first one.',
      on: { 'ibus.lamps': { guard: 'isLit', target: 'driverIndicating' } },
      after: { rest: 'ready' },
    },
    ready: {
      on: {
        'ibus.lamps': [
          {
            guard: and(['isEnabled', 'isFlash', 'isOneSide', not('hasFailedBulb')]),
            target: 'firstFlash',
            actions: 'noteFirstFlash',
          },
          { guard: 'isLit', target: 'driverIndicating' },
        ],
      },
    },
    firstFlash: {
      description: 'It was a touch only if the indicator goes off before a second flash is due.',
      on: {
        'ibus.lamps': [
          { guard: 'isInterruption', target: 'driverIndicating' },
          { guard: 'isFlash', target: 'driverIndicating' },
          { guard: not('isLit'), target: 'extending' },
        ],
      },
      after: { oneFlash: 'driverIndicating' },
    },
    extending: {
      entry: 'indicate',
      exit: 'release',
      initial: 'counting',
      on: { 'ibus.lamps': { guard: 'isInterruption', target: 'driverIndicating' } },
      after: { limit: 'driverIndicating' },
      states: {
        counting: {
          always: { guard: 'hasFlashedEnough', target: 'lastFlash' },
          on: {
            'ibus.lamps': {
              guard: and(['isFlash', 'isLit', not('isInterruption')]),
              actions: 'countFlash',
            },
          },
        },
        lastFlash: { after: { lampLit: '#indicators.resting' } },
      },
    },
    driverIndicating: {
      on: {
        'ibus.lamps': [
          { guard: 'isLit', target: 'driverIndicating', reenter: true },
          { target: 'resting' },
        ],
      },
      after: { driverSilent: 'resting' },
    },
  },
});
