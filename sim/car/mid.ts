import { assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import { isPowered, type PressMid, type SimIgnition } from './events.js';

const SOFT_KEYS = 12;
const NEXT_FIELD = '\x05';
const PAGES = { audio: { key: 0x04, page: 0xb2 }, computer: { key: 0x08, page: 0xe0 } };

export interface MidContext {
  /** The radio's 11 characters. */
  title: string;
  /** The telephone's 24, which cover the title. */
  telephone: string;
  labels: string[];
}

const blank = (): MidContext => ({
  title: '',
  telephone: '',
  labels: Array<string>(SOFT_KEYS).fill(''),
});

/** The multi-information display: a line of text over twelve soft keys. */
export const simMidMachine = setup({
  types: {
    context: {} as MidContext,
    events: {} as SimIgnition | PressMid | Received<'ping' | 'titleText' | 'menuText'>,
    emitted: {} as Send,
  },
  actions: {
    pong: emit((_, justStarted: boolean) =>
      sendMessage({ type: 'pong', src: Address.MID, dst: Address.LOC, justStarted, variant: 0 }),
    ),
    showLine: assign(({ event }) => {
      if (event.type !== 'ibus.titleText') return {};
      return event.src === Address.TEL
        ? { telephone: event.text.slice(0, 24) }
        : { title: event.text.slice(0, 11) };
    }),
    showLabels: assign(({ context, event }) => {
      if (event.type !== 'ibus.menuText') return {};
      const written = event.text.split(NEXT_FIELD);
      const before = event.flags.includes('clear') ? blank().labels : context.labels;
      return {
        labels: before.map((old, field) => written[field - event.field]?.slice(0, 4) ?? old),
      };
    }),
    sendKey: enqueueActions(({ event, enqueue }) => {
      if (event.type !== 'sim.midKey') return;
      const { key } = event;
      if (typeof key === 'string') {
        const route = { src: Address.MID, dst: Address.LOC };
        enqueue.emit(sendMessage({ type: 'midMode', ...route, ...PAGES[key], extra: [0] }));
        return;
      }
      const softKey = { src: Address.MID, dst: Address.RAD, layout: 0x40, function: 0, key };
      for (const action of ['press', 'release'] as const) {
        enqueue.emit(sendMessage({ type: 'menuButton', ...softKey, action }));
      }
    }),
    blank: assign(blank),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isForMid: ({ event }) => 'dst' in event && event.dst === Address.MID,
  },
}).createMachine({
  id: 'simMid',
  context: blank,
  initial: 'dark',
  states: {
    dark: { entry: 'blank', on: { 'sim.ignition': { guard: 'isPowered', target: 'lit' } } },
    lit: {
      entry: { type: 'pong', params: true },
      on: {
        'sim.ignition': { guard: not('isPowered'), target: 'dark' },
        'sim.midKey': { actions: 'sendKey' },
        'ibus.ping': { guard: 'isForMid', actions: { type: 'pong', params: false } },
        'ibus.titleText': { guard: 'isForMid', actions: 'showLine' },
        'ibus.menuText': { guard: 'isForMid', actions: 'showLabels' },
      },
    },
  },
});
