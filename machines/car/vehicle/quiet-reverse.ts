import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type Outcome, type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Save, Stopping, Stored } from '../../kernel/events.js';
import type { Settings } from '../display/events.js';
import type { Ignition } from '../radio/events.js';
import type { Fact } from './events.js';

export const QUIET_STEPS = 6;
/** An automatic passes through reverse on its way from park to drive. */
const IN_REVERSE_FOR_MS = 700;
const RETRY_AFTER_MS = 3_000;
const BETWEEN_STEPS_MS = 80;

const STEP_TAGS = { down: 'quiet.down', up: 'quiet.up' };

/** As the wheel sends it, which every radio takes. */
function step(direction: 'up' | 'down'): Send {
  return sendMessage(
    { type: 'volume', src: Address.MFL, dst: Address.RAD, direction, steps: 1 },
    { tag: STEP_TAGS[direction] },
  );
}

interface Context {
  enabled: boolean;
  reversing: boolean;
  radioOn: boolean;
  /** The volume cannot be read, so the steps that really went out are counted. */
  steps: number;
}

/** Saved, since a car that is parked in reverse switches the radio and the Pi off together. */
export interface QuietSaved {
  quiet_reverse: { steps: number };
}

type InputEvent =
  | Ignition
  | Settings
  | Fact<'drivetrain'>
  | Stored<QuietSaved>
  | Outcome
  | Stopping
  | Received<'volume'>;

/** Lowers the radio's volume in reverse, and gives back exactly what it took. */
export const quietReverseMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Send | Save<QuietSaved>,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['car.settings', 'car.ignition', 'vehicle.drivetrain', 'store.changed']);
      if (event.type === 'car.settings') return { enabled: event.settings.quiet_reverse };
      if (event.type === 'car.ignition') return { radioOn: event.position !== 'off' };
      if (event.type === 'vehicle.drivetrain') return { reversing: event.gear === 'reverse' };
      return { steps: event.state.quiet_reverse?.steps ?? 0 };
    }),
    countStep: assign(({ context, event }) => {
      assertEvent(event, 'ibus.outcome');
      return { steps: Math.max(context.steps + (event.tag === STEP_TAGS.down ? 1 : -1), 0) };
    }),
    countDriversSteps: assign(({ context, event }) => {
      assertEvent(event, 'ibus.volume');
      return { steps: Math.max(context.steps - event.steps, 0) };
    }),
    save: emit(({ context: { steps } }): Save<QuietSaved> => ({
      type: 'store.save',
      changes: { quiet_reverse: { steps } },
    })),
    stepDown: emit(step('down')),
    stepUp: emit(step('up')),
    giveAllBack: enqueueActions(({ context, enqueue }) => {
      for (let count = 0; count < context.steps; count++) enqueue.emit(step('up'));
      enqueue.assign({ steps: 0 });
    }),
  },
  guards: {
    wantsQuiet: ({ context }) => context.enabled && context.reversing && context.radioOn,
    isQuietEnough: ({ context }) => context.steps >= QUIET_STEPS,
    canRaise: ({ context }) => context.steps > 0 && context.radioOn,
    isStepSent: ({ event }) => {
      assertEvent(event, 'ibus.outcome');
      return event.outcome === 'sent' && Object.values(STEP_TAGS).includes(event.tag);
    },
    isDriverTurningUp: ({ context, event }) => {
      assertEvent(event, 'ibus.volume');
      return event.dst === Address.RAD && event.direction === 'up' && context.steps > 0;
    },
  },
  delays: { inReverse: IN_REVERSE_FOR_MS, pause: BETWEEN_STEPS_MS, retry: RETRY_AFTER_MS },
}).createMachine({
  id: 'quietReverse',
  context: { enabled: false, reversing: false, radioOn: false, steps: 0 },
  initial: 'normal',
  on: {
    'car.settings': { actions: 'note' },
    'car.ignition': { actions: 'note' },
    'vehicle.drivetrain': { actions: 'note' },
    'store.changed': { actions: 'note' },
    'ibus.outcome': { guard: 'isStepSent', actions: ['countStep', 'save'] },
    'ibus.volume': { guard: 'isDriverTurningUp', actions: ['countDriversSteps', 'save'] },
    'system.stopping': [
      { guard: 'canRaise', target: '.stopped', actions: ['giveAllBack', 'save'] },
      { target: '.stopped' },
    ],
  },
  states: {
    normal: {
      description: 'Steps that are owed when the radio goes off are given back when it comes on.',
      always: [
        { guard: 'wantsQuiet', target: 'engaging' },
        { guard: 'canRaise', target: 'releasing' },
      ],
    },
    engaging: {
      always: { guard: not('wantsQuiet'), target: 'normal' },
      after: { inReverse: 'choosing' },
    },
    choosing: {
      always: [
        { guard: and(['wantsQuiet', not('isQuietEnough')]), target: 'lowering' },
        { target: 'quiet' },
      ],
    },
    lowering: {
      entry: 'stepDown',
      on: {
        'ibus.outcome': {
          guard: 'isStepSent',
          target: 'choosing',
          actions: ['countStep', 'save'],
        },
      },
      after: { retry: 'choosing' },
    },
    quiet: { always: { guard: not('wantsQuiet'), target: 'normal' } },
    releasing: {
      description: 'The sound comes back gently, and a step from before a restart gets counted.',
      after: { pause: [{ guard: 'canRaise', target: 'raising' }, { target: 'normal' }] },
    },
    raising: {
      entry: 'stepUp',
      on: {
        'ibus.outcome': {
          guard: 'isStepSent',
          target: 'normal',
          actions: ['countStep', 'save'],
        },
      },
      after: { retry: 'normal' },
    },
    stopped: {},
  },
});
