import { assertEvent, assign, enqueueActions, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { IbusMessage } from '../../protocols/ibus/message.js';
import type { ButtonAction } from '../../protocols/ibus/messages/wheel.js';
import type { PressWheel, WheelKey } from './events.js';

const TAP_MS = 120;
/** A key that is down for this long is reported as held. */
export const HOLD_AFTER_MS = 700;

export interface WheelContext {
  key: WheelKey;
  forMs: number;
  /** Toggled by R/T: next and previous go to the telephone. */
  telephoneMode: boolean;
  /** The volume keys go to the telephone. */
  handsFreeCall: boolean;
}

function messageFor(context: WheelContext, action: ButtonAction): IbusMessage | undefined {
  const { key, telephoneMode, handsFreeCall } = context;
  const route = (toTelephone: boolean) => ({
    src: Address.MFL,
    dst: toTelephone ? Address.TEL : Address.RAD,
  });
  if (key === 'rt') {
    const mode = telephoneMode ? 'telephone' : 'radio';
    return action === 'press' ? { type: 'wheelMode', ...route(true), mode } : undefined;
  }
  if (key === 'volumeUp' || key === 'volumeDown') {
    if (action === 'release') return undefined;
    const direction = key === 'volumeUp' ? 'up' : 'down';
    return { type: 'volume', ...route(handsFreeCall), direction, steps: 1 };
  }
  return { type: 'wheelButton', ...route(telephoneMode || key === 'talk'), button: key, action };
}

/** The multi-function steering wheel. */
export const simWheelMachine = setup({
  types: {
    context: {} as WheelContext,
    events: {} as PressWheel | Received<'telephoneStatus'>,
    emitted: {} as Send,
  },
  actions: {
    noteKey: assign(({ context, event }) => {
      assertEvent(event, 'sim.wheel');
      return {
        key: event.key,
        forMs: event.forMs ?? TAP_MS,
        telephoneMode: context.telephoneMode !== (event.key === 'rt'),
      };
    }),
    noteCall: assign(({ event }) => {
      assertEvent(event, 'ibus.telephoneStatus');
      return { handsFreeCall: event.flags.includes('handsFree') && event.flags.includes('inCall') };
    }),
    send: enqueueActions(({ context, enqueue }, action: ButtonAction) => {
      const message = messageFor(context, action);
      if (message) enqueue.emit(sendMessage(message));
    }),
  },
  delays: { hold: HOLD_AFTER_MS, letGo: ({ context }) => context.forMs },
}).createMachine({
  id: 'simWheel',
  context: { key: 'next', forMs: 0, telephoneMode: false, handsFreeCall: false },
  initial: 'up',
  on: {
    'sim.wheel': { target: '.down', actions: 'noteKey' },
    'ibus.telephoneStatus': { actions: 'noteCall' },
  },
  states: {
    up: {},
    down: {
      entry: { type: 'send', params: 'press' },
      exit: { type: 'send', params: 'release' },
      after: { hold: { actions: { type: 'send', params: 'hold' } }, letGo: 'up' },
    },
  },
});
