import { assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { CallState } from '../../bluetooth/hfp/call-events.js';
import type { AudioState, HfpStatus } from '../../bluetooth/hfp/events.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Displays, Screen } from '../display/events.js';
import type { Changer, Rivals } from '../radio/events.js';
import type { VehicleEvent } from '../vehicle/events.js';
import type { TelephoneOn } from './events.js';
import { type Look, lookOf, type Situation, SWITCHED_OFF } from './look.js';

/** Facts come in bursts, and the car needs only what they add up to. */
const SETTLE_MS = 50;
const DISPLAYS: number[] = [Address.GT, Address.BMBT, Address.MID, Address.IKE];

type Coding = Extract<VehicleEvent, { type: 'vehicle.coding' }>;
type Fact = CallState | HfpStatus | AudioState | Displays | Screen | Changer | Coding;

interface Context {
  situation: Situation;
  /** What the car was last told. */
  shown: Partial<Look>;
}

function changeIn(fact: Fact): Partial<Situation> {
  switch (fact.type) {
    case 'call.state':
      return { phase: fact.phase };
    case 'hfp.status':
      return { hasNetwork: fact.service > 0, isRoaming: fact.roaming > 0 };
    case 'hfp.audio':
      return { isSoundInCar: fact.state === 'connected' };
    case 'car.displays':
      return { hasOneLineDisplay: fact.kind !== 'monitor' && fact.kind !== 'mid' };
    case 'car.screen':
      return { isPictureShowing: fact.owner === 'tv' };
    case 'car.changer':
      return { isChangerHeard: fact.selected && !fact.paused };
    case 'vehicle.coding':
      return { isMini: fact.cluster === 'mini' };
  }
}

/** Icons begin blank, and each write of one makes a display redraw. */
const AS_STARTED = { callIcon: SWITCHED_OFF.callIcon, handsFreeIcon: SWITCHED_OFF.handsFreeIcon };

const SWITCH_OFF = { target: 'off', actions: { type: 'show', params: SWITCHED_OFF } } as const;

/** Keeps the telephone's lamps, status and icons true, and sends only what has changed. */
export const telephoneLampsMachine = setup({
  types: {
    input: {} as Pick<Situation, 'hasSpeaker'>,
    context: {} as Context,
    events: {} as Fact | TelephoneOn | Rivals | Received<'pong'> | { type: 'system.stopping' },
    emitted: {} as Send,
  },
  guards: {
    isOn: ({ event }) => {
      assertEvent(event, 'telephone.on');
      return event.on;
    },
    mayLeaveAsItIs: ({ context, event }) => {
      assertEvent(event, 'car.rivals');
      return event.rivals.includes('telephone') && !context.situation.isSoundInCar;
    },
    hasDisplayStarted: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.justStarted && DISPLAYS.includes(event.src);
    },
    isOutOfDate: ({ context }) =>
      JSON.stringify(lookOf(context.situation)) !== JSON.stringify(context.shown),
  },
  actions: {
    note: assign(({ context }, fact: Fact) => ({
      situation: { ...context.situation, ...changeIn(fact) },
    })),
    forgetShown: assign(({ context: { shown } }) => {
      const { lamps, status, ...icons } = shown;
      return { shown: icons };
    }),
    show: enqueueActions(({ context, enqueue }, look: Look) => {
      for (const [part, message] of Object.entries(look)) {
        if (JSON.stringify(message) === JSON.stringify(context.shown[part as keyof Look])) continue;
        enqueue.emit(sendMessage(message, { replace: `telephone.${part}` }));
      }
      enqueue.assign({ shown: look });
    }),
  },
  delays: { settle: SETTLE_MS },
}).createMachine({
  id: 'telephoneLamps',
  context: ({ input }) => ({
    situation: {
      phase: 'unavailable',
      hasNetwork: false,
      isRoaming: false,
      isSoundInCar: false,
      isPictureShowing: false,
      hasOneLineDisplay: true,
      isMini: false,
      isChangerHeard: false,
      ...input,
    },
    shown: AS_STARTED,
  }),
  initial: 'off',
  on: {
    'call.state': { actions: { type: 'note', params: ({ event }) => event } },
    'hfp.status': { actions: { type: 'note', params: ({ event }) => event } },
    'hfp.audio': { actions: { type: 'note', params: ({ event }) => event } },
    'car.displays': { actions: { type: 'note', params: ({ event }) => event } },
    'car.screen': { actions: { type: 'note', params: ({ event }) => event } },
    'car.changer': { actions: { type: 'note', params: ({ event }) => event } },
    'vehicle.coding': { actions: { type: 'note', params: ({ event }) => event } },
  },
  states: {
    off: { on: { 'telephone.on': { guard: 'isOn', target: 'on', actions: 'forgetShown' } } },
    on: {
      description: 'With the key out, the transceiver drops the frames that switch the lamps off.',
      initial: 'current',
      on: {
        'telephone.on': { guard: not('isOn'), ...SWITCH_OFF },
        'system.stopping': SWITCH_OFF,
        'car.rivals': {
          description: "The lamps are the other telephone's now, so they are not put out.",
          guard: 'mayLeaveAsItIs',
          target: 'off',
        },
        'ibus.pong': { guard: 'hasDisplayStarted', actions: 'forgetShown' },
      },
      states: {
        current: { always: { guard: 'isOutOfDate', target: 'settling' } },
        settling: {
          after: {
            settle: {
              target: 'current',
              actions: { type: 'show', params: ({ context }) => lookOf(context.situation) },
            },
          },
        },
      },
    },
  },
});
