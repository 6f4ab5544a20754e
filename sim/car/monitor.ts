import { assertEvent, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { IbusMessage } from '../../protocols/ibus/message.js';
import type { MonitorButton } from '../../protocols/ibus/messages/monitor.js';
import type { PressMonitor, TurnKnob } from './events.js';

/** Every other key goes to the radio. */
const RECEIVERS: Partial<Record<MonitorButton, number>> = {
  knob: Address.GT,
  menu: Address.LOC,
  telephone: Address.LOC,
  clock: Address.LOC,
};

function messagesFor(event: PressMonitor | TurnKnob): IbusMessage[] {
  const src = Address.BMBT;
  const tap = (button: MonitorButton): IbusMessage[] =>
    (['press', 'release'] as const).map((action) => {
      return { type: 'monitorButton', src, dst: RECEIVERS[button] ?? Address.RAD, button, action };
    });
  if (event.type === 'sim.monitorKey') return tap(event.key);
  const { steps, push } = event;
  const turn = { src, dst: Address.GT, clockwise: steps > 0, steps: Math.abs(steps) };
  return [
    ...(steps ? [{ type: 'monitorKnob', ...turn } as const] : []),
    ...(push ? tap('knob') : []),
  ];
}

/** The board monitor itself: keys, a knob, and a switch between two pictures. */
export const simMonitorMachine = setup({
  types: {
    events: {} as PressMonitor | TurnKnob | Received<'monitorControl' | 'ping'>,
    emitted: {} as Send,
  },
  actions: {
    send: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, ['sim.monitorKey', 'sim.knob']);
      for (const message of messagesFor(event)) enqueue.emit(sendMessage(message));
    }),
    pong: emit(
      sendMessage({
        type: 'pong',
        src: Address.BMBT,
        dst: Address.LOC,
        justStarted: false,
        variant: 0x30,
      }),
    ),
  },
  guards: {
    isPinged: ({ event }) => {
      assertEvent(event, 'ibus.ping');
      return event.dst === Address.BMBT;
    },
    choosesTv: ({ event }) => {
      assertEvent(event, 'ibus.monitorControl');
      return event.source === 'tv';
    },
  },
}).createMachine({
  id: 'simMonitor',
  initial: 'gt',
  on: {
    'sim.monitorKey': { actions: 'send' },
    'sim.knob': { actions: 'send' },
    'ibus.ping': { guard: 'isPinged', actions: 'pong' },
  },
  states: {
    gt: { on: { 'ibus.monitorControl': { guard: 'choosesTv', target: 'tv' } } },
    tv: { on: { 'ibus.monitorControl': { guard: not('choosesTv'), target: 'gt' } } },
  },
});
