import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import { isPowered, type PressMid, type SimIgnition } from './events.js';

const SOFT_KEYS = 12;
const NEXT_FIELD = '\x05';
/** What a real MID reports, unasked, as it wakes. */
const WAKE_UP_PAGE = { key: 0x00, page: 0xb3 };
const PAGES = { audio: { key: 0x04, page: 0xb2 }, computer: { key: 0x08, page: 0xe0 } };

export interface MidContext {
  /** The radio's 11 characters. */
  title: string;
  /** The telephone's 24, which cover the title. */
  telephone: string;
  labels: string[];
  /** Of the latest labels. The keys report it. */
  layout: number;
}

const blank = (): MidContext => ({
  title: '',
  telephone: '',
  labels: Array<string>(SOFT_KEYS).fill(''),
  layout: 0,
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
      assertEvent(event, 'ibus.titleText');
      return event.src === Address.TEL
        ? { telephone: event.text.slice(0, 24) }
        : { title: event.text.slice(0, 11) };
    }),
    showLabels: assign(({ context, event }) => {
      assertEvent(event, 'ibus.menuText');
      const written = event.text.split(NEXT_FIELD);
      const before = event.flags.includes('clear') ? blank().labels : context.labels;
      return {
        layout: event.layout,
        labels: before.map((old, field) => written[field - event.field]?.slice(0, 4) ?? old),
      };
    }),
    sendKey: enqueueActions(({ context: { layout }, event, enqueue }) => {
      assertEvent(event, 'sim.midKey');
      const { key } = event;
      if (typeof key === 'string') {
        const route = { src: Address.MID, dst: Address.LOC };
        enqueue.emit(sendMessage({ type: 'midMode', ...route, ...PAGES[key], extra: [0] }));
        return;
      }
      const softKey = { src: Address.MID, dst: Address.RAD, layout, function: 0, key };
      for (const action of ['press', 'release'] as const) {
        enqueue.emit(sendMessage({ type: 'menuButton', ...softKey, action }));
      }
    }),
    reportPage: emit(
      sendMessage({
        type: 'midMode',
        src: Address.MID,
        dst: Address.LOC,
        ...WAKE_UP_PAGE,
        extra: [0],
      }),
    ),
    acknowledge: emit(({ event }) => {
      assertEvent(event, 'ibus.menuText');
      return sendMessage({ type: 'textAcknowledged', src: Address.MID, dst: event.src, data: [0] });
    }),
    blank: assign(blank),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isForMid: ({ event }) => {
      assertEvent(event, ['ibus.ping', 'ibus.titleText', 'ibus.menuText']);
      return event.dst === Address.MID || (event.src === Address.RAD && event.dst === Address.ANZV);
    },
  },
}).createMachine({
  id: 'simMid',
  context: blank,
  initial: 'dark',
  states: {
    dark: { entry: 'blank', on: { 'sim.ignition': { guard: 'isPowered', target: 'lit' } } },
    lit: {
      entry: [{ type: 'pong', params: true }, 'reportPage'],
      on: {
        'sim.ignition': { guard: not('isPowered'), target: 'dark' },
        'sim.midKey': { actions: 'sendKey' },
        'ibus.ping': { guard: 'isForMid', actions: { type: 'pong', params: false } },
        'ibus.titleText': { guard: 'isForMid', actions: 'showLine' },
        'ibus.menuText': { guard: 'isForMid', actions: ['showLabels', 'acknowledge'] },
      },
    },
  },
});
