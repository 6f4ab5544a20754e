import { and, assertEvent, assign, emit, not, or, setup } from 'xstate';

import { Address } from '../../../../protocols/ibus/address.js';
import { type Received, type Send, sendMessage } from '../../../ibus/events.js';
import type { Stopping } from '../../../kernel/events.js';
import type { Displays, Screen, Settings } from '../../display/events.js';
import type { Ignition } from '../../radio/events.js';
import type { Fact } from '../events.js';

/** A monitor does not go dark under the driver's fingers. */
const IN_USE_FOR_MS = 10_000;

interface Context {
  enabled: boolean;
  fitted: boolean;
  moving: boolean;
  reversing: boolean;
  showsVideo: boolean;
  /** The frame names a source too, and must not change it. */
  source: Received<'monitorControl'>['source'];
}

type InputEvent =
  | Ignition
  | Settings
  | Displays
  | Screen
  | Stopping
  | Fact<'speed' | 'drivetrain'>
  | Received<'monitorControl' | 'monitorButton' | 'wideMonitorButton' | 'monitorKnob'>;

const onKeys = <const Transition>(transition: Transition) => ({
  'ibus.monitorButton': transition,
  'ibus.wideMonitorButton': transition,
  'ibus.monitorKnob': transition,
});

const wake = { target: 'leftAlone', actions: { type: 'power', params: true } } as const;

/** Switches the board monitor off once a drive, on setting off, and on again when it is needed. */
export const monitorOffMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as Send },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, [
        'car.settings',
        'car.displays',
        'car.screen',
        'vehicle.speed',
        'vehicle.drivetrain',
        'ibus.monitorControl',
      ]);
      switch (event.type) {
        case 'car.settings':
          return { enabled: event.settings.monitor_off };
        case 'car.displays':
          return { fitted: event.kind === 'monitor' };
        case 'car.screen':
          return { showsVideo: event.owner === 'tv' || event.owner === 'video' };
        case 'vehicle.speed':
          return { moving: event.moving };
        case 'vehicle.drivetrain':
          return { reversing: event.gear === 'reverse' };
        case 'ibus.monitorControl':
          return event.dst === Address.BMBT && event.source !== 'tv'
            ? { source: event.source }
            : {};
      }
    }),
    power: emit(({ context: { source } }, on: boolean) =>
      sendMessage(
        { type: 'monitorControl', src: Address.GT, dst: Address.BMBT, on, source },
        { replace: 'monitorPower' },
      ),
    ),
  },
  guards: {
    isKeyOff: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position === 'off';
    },
    isForMonitor: ({ event }) => {
      assertEvent(event, 'ibus.monitorControl');
      return event.dst === Address.BMBT;
    },
    isEnabled: ({ context }) => context.enabled && context.fitted,
    isUnderWay: ({ context }) => context.moving && !context.reversing,
    isReversing: ({ context }) => context.reversing,
    showsVideo: ({ context }) => context.showsVideo,
  },
  delays: { inUse: IN_USE_FOR_MS },
}).createMachine({
  id: 'monitorOff',
  context: {
    enabled: false,
    fitted: false,
    moving: false,
    reversing: false,
    showsVideo: false,
    source: 'navigation',
  },
  initial: 'parked',
  on: {
    'car.settings': { actions: 'note' },
    'car.displays': { actions: 'note' },
    'car.screen': { actions: 'note' },
    'vehicle.speed': { actions: 'note' },
    'vehicle.drivetrain': { actions: 'note' },
    'ibus.monitorControl': { actions: 'note' },
    'car.ignition': { guard: 'isKeyOff', target: '.parked' },
  },
  states: {
    parked: { on: { 'car.ignition': { guard: not('isKeyOff'), target: 'armed' } } },
    armed: {
      always: { guard: and(['isEnabled', 'isUnderWay', not('showsVideo')]), target: 'dark' },
      on: onKeys('inUse'),
    },
    inUse: { on: onKeys({ target: 'inUse', reenter: true }), after: { inUse: 'armed' } },
    dark: {
      description: 'The graphics stage believes that the monitor is on, and will not wake it.',
      entry: { type: 'power', params: false },
      always: [
        { guard: 'showsVideo', target: 'leftAlone' },
        { guard: or([not('isEnabled'), 'isReversing']), ...wake },
      ],
      on: {
        ...onKeys(wake),
        'system.stopping': wake,
        'ibus.monitorControl': { guard: 'isForMonitor', target: 'leftAlone', actions: 'note' },
      },
    },
    leftAlone: { description: 'For the rest of the drive, the monitor is as the driver has it.' },
  },
});
