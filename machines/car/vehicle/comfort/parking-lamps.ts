import { and, assertEvent, assign, emit, not, or, setup } from 'xstate';

import type { RemoteButton } from '../../../../protocols/ibus/messages/body.js';
import type { Lamp } from '../../../../protocols/ibus/messages/lights.js';
import type { Received } from '../../../ibus/events.js';
import type { Settings } from '../../display/events.js';
import type { Ignition } from '../../radio/events.js';
import type { Fact, LightRequest, ModulesFound } from '../events.js';
import { isIgnitionOn } from '../ignition-on.js';

export const WELCOME_MS = 20_000;
export const FOLLOW_HOME_MS = 30_000;
export const DRIVING_LAMPS_MS = 30 * 60_000;
/** Follow-home lights are for a driver who gets out, not for one who opens the door next day. */
const LEAVING_MS = 120_000;

const BEAMS: readonly Lamp[] = ['lowBeam', 'highBeam', 'frontFog', 'rearFog'];

interface Context {
  whileDriving: boolean;
  welcome: boolean;
  followHome: boolean;
  moduleKnown: boolean;
  lamps: readonly Lamp[];
  /** The headlamps were used in this drive. */
  dark: boolean;
}

type InputEvent = Ignition | Settings | ModulesFound | Fact<'lamps'> | Received<'remote' | 'doors'>;

function isPressed(event: InputEvent, button: RemoteButton): boolean {
  assertEvent(event, 'ibus.remote');
  return event.buttons.includes(button);
}

const lit = { entry: 'light', exit: 'release' } as const;

/** The three uses of the front parking lamps: as a welcome, while driving, and to see home by. */
export const parkingLampsMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as LightRequest },
  actions: {
    note: assign(({ context, event }) => {
      assertEvent(event, ['vehicle.modules', 'vehicle.lamps', 'car.settings']);
      if (event.type === 'vehicle.modules') return { moduleKnown: event.modules.light !== null };
      if (event.type === 'vehicle.lamps') {
        return { lamps: event.on, dark: context.dark || event.on.includes('lowBeam') };
      }
      const { parking_lamps, welcome_lights, follow_home_lights } = event.settings;
      return {
        whileDriving: parking_lamps,
        welcome: welcome_lights,
        followHome: follow_home_lights,
      };
    }),
    startDrive: assign({ dark: ({ context }) => context.lamps.includes('lowBeam') }),
    light: emit({ type: 'lights.parkingLamps', on: true }),
    release: emit({ type: 'lights.parkingLamps', on: false }),
  },
  guards: {
    isIgnitionOn,
    wantsWelcome: ({ context }) => context.welcome && context.moduleKnown,
    wantsFollowHome: ({ context }) => context.followHome && context.moduleKnown && context.dark,
    wantsDrivingLamps: ({ context }) => context.whileDriving && context.moduleKnown,
    areBeamsOn: ({ context }) => context.lamps.some((lamp) => BEAMS.includes(lamp)),
    areParkingLampsOn: ({ context }) => context.lamps.includes('parking'),
    isUnlocking: ({ event }) => isPressed(event, 'unlock'),
    isLocking: ({ event }) => isPressed(event, 'lock'),
    isDriversDoorOpen: ({ event }) => {
      assertEvent(event, 'ibus.doors');
      return event.doors.includes('driver');
    },
  },
  delays: {
    welcome: WELCOME_MS,
    leaving: LEAVING_MS,
    followHome: FOLLOW_HOME_MS,
    drivingLamps: DRIVING_LAMPS_MS,
  },
}).createMachine({
  id: 'parkingLamps',
  context: {
    whileDriving: false,
    welcome: false,
    followHome: false,
    moduleKnown: false,
    lamps: [],
    dark: false,
  },
  // After a fresh start, an earlier request may still stand.
  entry: 'release',
  initial: 'parked',
  on: {
    'car.settings': { actions: 'note' },
    'vehicle.modules': { actions: 'note' },
    'vehicle.lamps': { actions: 'note' },
  },
  states: {
    parked: {
      initial: 'unlit',
      on: {
        'car.ignition': { guard: 'isIgnitionOn', target: 'driving', actions: 'startDrive' },
        'ibus.remote': { guard: and(['isUnlocking', 'wantsWelcome']), target: '.welcome' },
      },
      states: {
        unlit: {},
        welcome: {
          ...lit,
          description: 'Another press of unlock does not prolong it.',
          on: { 'ibus.remote': [{ guard: 'isLocking', target: 'unlit' }, {}] },
          after: { welcome: 'unlit' },
        },
        leaving: {
          on: {
            'ibus.doors': {
              guard: and(['isDriversDoorOpen', 'wantsFollowHome']),
              target: 'followHome',
            },
          },
          after: { leaving: 'unlit' },
        },
        followHome: { ...lit, after: { followHome: 'unlit' } },
      },
    },
    driving: {
      initial: 'unlit',
      on: { 'car.ignition': { guard: not('isIgnitionOn'), target: 'parked.leaving' } },
      after: { drivingLamps: '.spent' },
      states: {
        unlit: {
          always: {
            guard: and(['wantsDrivingLamps', not('areBeamsOn'), not('areParkingLampsOn')]),
            target: 'lit',
          },
        },
        lit: {
          ...lit,
          description: 'A job freezes the dimmer and the levelling, so it gives way to headlamps.',
          always: { guard: or([not('wantsDrivingLamps'), 'areBeamsOn']), target: 'unlit' },
        },
        spent: {},
      },
    },
  },
});
