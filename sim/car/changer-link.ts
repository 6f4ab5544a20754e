import { assertEvent, assign, cancel, emit, enqueueActions, not, raise, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import {
  type AskChanger,
  type ChangerDropped,
  type ChangerFound,
  type RadioAwake,
} from './events.js';

const POLL_MS = 7_500;
/** Radios from 2001 ping only until they have found a changer, and then ask for its status. */
const STATUS_POLL_MS = 20_000;
/** What BMW allows for a reply. */
export const PATIENCE_MS = 100;
const MAX_WAITING_REQUESTS = 16;

const route = { src: Address.RAD, dst: Address.CDC };

interface LinkInput {
  patienceMs: number;
  pollsStatus: boolean;
}

type InputEvent =
  | { type: 'link.poll' }
  | RadioAwake
  | AskChanger
  | Received<'ping' | 'pong' | 'changerRequest' | 'changerStatus'>;

/** The radio's side of the talk with a changer: one question at a time, and a late answer drops it. */
export const simChangerLinkMachine = setup({
  types: {
    input: {} as LinkInput,
    context: {} as LinkInput & { requests: AskChanger[]; drops: number },
    events: {} as InputEvent,
    emitted: {} as Send | ChangerFound | ChangerDropped,
  },
  actions: {
    ping: emit(sendMessage({ type: 'ping', ...route })),
    askOrPing: enqueueActions(({ context, enqueue }) => {
      const [next, ...requests] = context.requests;
      enqueue.assign({ requests });
      enqueue.emit(
        sendMessage(
          next ? { ...next, type: 'changerRequest', ...route } : { type: 'ping', ...route },
        ),
      );
    }),
    queue: assign(({ context, event }) => {
      assertEvent(event, 'sim.askChanger');
      return { requests: [...context.requests, event].slice(-MAX_WAITING_REQUESTS) };
    }),
    schedulePoll: raise({ type: 'link.poll' }, { id: 'poll', delay: STATUS_POLL_MS }),
    cancelPoll: cancel('poll'),
    askStatus: raise({ type: 'sim.askChanger', request: 'status' }),
    forgetRequests: assign({ requests: [] }),
    countDrop: assign({ drops: ({ context }) => context.drops + 1 }),
    reportFound: emit({ type: 'sim.changerFound' }),
    reportDropped: emit({ type: 'sim.changerDropped' }),
  },
  guards: {
    isAwake: ({ event }) => {
      assertEvent(event, 'sim.radioAwake');
      return event.awake;
    },
    pollsStatus: ({ context }) => context.pollsStatus,
    hasRequests: ({ context }) => context.requests.length > 0,
    isToChanger: ({ event }) => {
      assertEvent(event, ['ibus.ping', 'ibus.changerRequest']);
      return event.dst === Address.CDC;
    },
    isFromChanger: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.src === Address.CDC;
    },
    isAnnounce: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.src === Address.CDC && event.justStarted;
    },
  },
  delays: { ping: POLL_MS, patience: ({ context }) => context.patienceMs },
}).createMachine({
  id: 'simChangerLink',
  context: ({ input }) => ({ ...input, requests: [], drops: 0 }),
  initial: 'off',
  on: {
    'sim.radioAwake': [{ guard: 'isAwake', target: '.on', actions: 'ping' }, { target: '.off' }],
  },
  states: {
    off: {},
    on: {
      initial: 'absent',
      states: {
        absent: {
          entry: 'forgetRequests',
          on: {
            'ibus.pong': { guard: 'isFromChanger', target: 'present', actions: 'reportFound' },
          },
          after: { ping: { target: 'absent', reenter: true, actions: 'ping' } },
        },
        present: {
          initial: 'idle',
          entry: 'schedulePoll',
          exit: 'cancelPoll',
          on: {
            'link.poll': { guard: 'pollsStatus', actions: ['askStatus', 'schedulePoll'] },
            'sim.askChanger': { actions: 'queue' },
            'ibus.pong': { guard: 'isAnnounce', actions: 'reportFound' },
          },
          states: {
            idle: {
              always: { guard: 'hasRequests', target: 'asking' },
              after: { ping: { guard: not('pollsStatus'), target: 'asking' } },
            },
            asking: {
              description: 'The time allowed starts when the question has got through.',
              entry: 'askOrPing',
              on: {
                'ibus.ping': { guard: 'isToChanger', target: 'awaiting.pong' },
                'ibus.changerRequest': { guard: 'isToChanger', target: 'awaiting.status' },
              },
              after: { ping: 'idle' },
            },
            awaiting: {
              initial: 'pong',
              after: {
                patience: {
                  target: '#simChangerLink.on.absent',
                  actions: ['countDrop', 'reportDropped'],
                },
              },
              states: {
                pong: { on: { 'ibus.pong': { guard: 'isFromChanger', target: 'answered' } } },
                status: { on: { 'ibus.changerStatus': 'answered' } },
                answered: { type: 'final' },
              },
              onDone: 'idle',
            },
          },
        },
      },
    },
  },
});
