import { assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import {
  type AskChanger,
  type ChangerDropped,
  type ChangerFound,
  isPowered,
  type SimIgnition,
} from './events.js';

export const POLL_MS = 7_500;
/** What BMW allows for a reply. */
export const PATIENCE_MS = 100;
const MAX_WAITING_REQUESTS = 16;

const route = { src: Address.RAD, dst: Address.CDC };

type Heard =
  SimIgnition | AskChanger | Received<'ping' | 'pong' | 'changerRequest' | 'changerStatus'>;

/** The radio's side of the talk with a changer: one question at a time, and no mercy for lateness. */
export const simChangerLinkMachine = setup({
  types: {
    input: {} as { patienceMs: number },
    context: {} as { patienceMs: number; requests: AskChanger[]; drops: number },
    events: {} as Heard,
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
    queue: assign({
      requests: ({ context: { requests }, event }) =>
        event.type === 'sim.askChanger'
          ? [...requests, event].slice(-MAX_WAITING_REQUESTS)
          : requests,
    }),
    forgetRequests: assign({ requests: [] }),
    countDrop: assign({ drops: ({ context }) => context.drops + 1 }),
    reportFound: emit({ type: 'sim.changerFound' }),
    reportDropped: emit({ type: 'sim.changerDropped' }),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    hasRequests: ({ context }) => context.requests.length > 0,
    isToChanger: ({ event }) => 'dst' in event && event.dst === Address.CDC,
    isFromChanger: ({ event }) => 'src' in event && event.src === Address.CDC,
    isAnnounce: ({ event }) =>
      event.type === 'ibus.pong' && event.src === Address.CDC && event.justStarted,
  },
  delays: { poll: POLL_MS, patience: ({ context }) => context.patienceMs },
}).createMachine({
  id: 'simChangerLink',
  context: ({ input }) => ({ ...input, requests: [], drops: 0 }),
  initial: 'off',
  states: {
    off: { on: { 'sim.ignition': { guard: 'isPowered', target: 'on', actions: 'ping' } } },
    on: {
      initial: 'absent',
      on: { 'sim.ignition': { guard: not('isPowered'), target: 'off' } },
      states: {
        absent: {
          entry: 'forgetRequests',
          on: {
            'ibus.pong': { guard: 'isFromChanger', target: 'present', actions: 'reportFound' },
          },
          after: { poll: { target: 'absent', reenter: true, actions: 'ping' } },
        },
        present: {
          initial: 'idle',
          on: {
            'sim.askChanger': { actions: 'queue' },
            'ibus.pong': { guard: 'isAnnounce', actions: 'reportFound' },
          },
          states: {
            idle: { always: { guard: 'hasRequests', target: 'asking' }, after: { poll: 'asking' } },
            asking: {
              description: 'The time allowed starts when the question has got through.',
              entry: 'askOrPing',
              on: {
                'ibus.ping': { guard: 'isToChanger', target: 'awaiting.pong' },
                'ibus.changerRequest': { guard: 'isToChanger', target: 'awaiting.status' },
              },
              after: { poll: 'idle' },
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
