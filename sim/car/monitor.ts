import { emit, enqueueActions, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { MonitorButton } from '../../protocols/ibus/messages/monitor.js';
import type { PressMonitor, TurnKnob } from './events.js';

const MAX_STEPS = 15;
/** Every other key goes to the radio. */
const RECEIVERS: Partial<Record<MonitorButton, number>> = {
  knob: Address.GT,
  menu: Address.LOC,
  telephone: Address.LOC,
  clock: Address.LOC,
};

/** The board monitor itself: keys, a knob, and a switch between two pictures. */
export const simMonitorMachine = setup({
  types: {
    events: {} as PressMonitor | TurnKnob | Received<'monitorControl' | 'ping'>,
    emitted: {} as Send,
  },
  actions: {
    sendKey: enqueueActions(({ event, enqueue }) => {
      if (event.type !== 'sim.monitorKey') return;
      const key = {
        src: Address.BMBT,
        dst: RECEIVERS[event.key] ?? Address.RAD,
        button: event.key,
      };
      for (const action of ['press', 'release'] as const) {
        enqueue.emit(sendMessage({ type: 'monitorButton', ...key, action }));
      }
    }),
    sendTurn: emit(({ event }) => {
      const steps = event.type === 'sim.knob' ? Math.trunc(event.steps) : 0;
      return sendMessage({
        type: 'monitorKnob',
        src: Address.BMBT,
        dst: Address.GT,
        clockwise: steps > 0,
        steps: Math.min(Math.abs(steps), MAX_STEPS),
      });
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
    isPinged: ({ event }) => event.type === 'ibus.ping' && event.dst === Address.BMBT,
    choosesTv: ({ event }) => event.type === 'ibus.monitorControl' && event.source === 'tv',
    choosesGraphics: ({ event }) => event.type === 'ibus.monitorControl' && event.source !== 'tv',
  },
}).createMachine({
  id: 'simMonitor',
  initial: 'gt',
  on: {
    'sim.monitorKey': { actions: 'sendKey' },
    'sim.knob': { actions: 'sendTurn' },
    'ibus.ping': { guard: 'isPinged', actions: 'pong' },
  },
  states: {
    gt: { on: { 'ibus.monitorControl': { guard: 'choosesTv', target: 'tv' } } },
    tv: { on: { 'ibus.monitorControl': { guard: 'choosesGraphics', target: 'gt' } } },
  },
});
