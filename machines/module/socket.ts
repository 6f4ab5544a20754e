import { and, assertEvent, assign, enqueueActions, setup } from 'xstate';

import type { Endpoint, SocketPath } from '../../protocols/module/calls.js';
import type { SocketKind } from '../../protocols/module/reports.js';
import { type ModuleEventOf, request } from './events.js';
import { LOST_REQUEST_MS } from './timing.js';

export const MAX_WAITING_PACKETS = 64;

interface Context {
  socket: number;
  /** False leaves received data for the user to fetch. */
  fetchesData: boolean;
  kind: SocketKind;
  port: number;
  /** For UDP: the last receiver. The module names no sender, so an answer is expected from there. */
  partner: Endpoint | undefined;
  waiting: { peer: number; index: number; size: number }[];
  counters: { receivedBytes: number; missedPackets: number };
}

type InputEvent = ModuleEventOf<
  | `module.socket.${'addressed' | 'fetched' | 'closed'}`
  | `module.${'socketOpened' | 'dataWaiting' | 'restarted' | 'portLost'}`
>;

function pathTo(peer: number, { kind, socket, partner }: Context): SocketPath {
  if (kind === 'udp' && partner) return { role: 'client', socket, ...partner };
  return { role: kind === 'server' ? 'server' : 'client', socket, peer };
}

/** One socket of the module. It fetches what arrives, in order, before the module discards it. */
export const moduleSocketMachine = setup({
  types: {
    input: {} as Pick<Context, 'socket' | 'fetchesData'>,
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as ModuleEventOf<'module.request' | 'module.socket.received'>,
  },
  actions: {
    remember: assign(({ context, event }) => {
      if (event.type === 'module.socket.addressed') return { partner: event.to };
      if (event.type === 'module.socketOpened') {
        return { kind: event.kind, port: event.port, partner: undefined, waiting: [] };
      }
      assertEvent(event, 'module.dataWaiting');
      const { peer, index, length: size } = event;
      return { waiting: [...context.waiting, { peer, index, size }] };
    }),
    fetch: enqueueActions(({ context, enqueue }) => {
      if (!context.waiting[0]) return;
      const { peer, ...packet } = context.waiting[0];
      const call = { name: 'IPDATARECV', ...pathTo(peer, context), ...packet } as const;
      enqueue.emit(request(`module.socket:${context.socket}`, call));
    }),
    deliver: enqueueActions(({ context: { socket, waiting, counters }, event, enqueue }) => {
      assertEvent(event, 'module.socket.fetched');
      if (!waiting[0] || !event.data) return;
      const receivedBytes = counters.receivedBytes + event.data.length;
      enqueue.assign({ counters: { ...counters, receivedBytes } });
      enqueue.emit({
        type: 'module.socket.received',
        socket,
        peer: waiting[0].peer,
        data: event.data,
      });
    }),
    moveOn: assign({ waiting: ({ context }) => context.waiting.slice(1) }),
    countMiss: assign({
      counters: ({ context: { counters } }) => ({
        ...counters,
        missedPackets: counters.missedPackets + 1,
      }),
    }),
  },
  guards: {
    canFetch: ({ context }) =>
      context.fetchesData && (context.kind !== 'udp' || context.partner !== undefined),
    hasRoom: ({ context }) => context.waiting.length < MAX_WAITING_PACKETS,
    hasWaiting: ({ context }) => context.waiting.length > 0,
    hasData: ({ event }) => {
      assertEvent(event, 'module.socket.fetched');
      return event.data !== undefined;
    },
  },
  delays: { lostRequest: LOST_REQUEST_MS },
}).createMachine({
  id: 'moduleSocket',
  context: ({ input }) => ({
    ...input,
    kind: 'client',
    port: 0,
    partner: undefined,
    waiting: [],
    counters: { receivedBytes: 0, missedPackets: 0 },
  }),
  initial: 'open',
  states: {
    open: {
      on: {
        'module.socketOpened': { target: '.idle', actions: 'remember' },
        'module.socket.addressed': { actions: 'remember' },
        'module.dataWaiting': [
          { guard: and(['canFetch', 'hasRoom']), actions: 'remember' },
          { guard: 'canFetch', actions: 'countMiss' },
        ],
        'module.socket.closed': 'closed',
        'module.restarted': 'closed',
        'module.portLost': 'closed',
      },
      initial: 'idle',
      states: {
        idle: { always: { guard: 'hasWaiting', target: 'fetching' } },
        fetching: {
          entry: 'fetch',
          on: {
            'module.socket.fetched': [
              { guard: 'hasData', target: 'idle', actions: ['deliver', 'moveOn'] },
              { target: 'idle', actions: ['countMiss', 'moveOn'] },
            ],
          },
          after: { lostRequest: { target: 'idle', actions: ['countMiss', 'moveOn'] } },
        },
      },
    },
    closed: { type: 'final' },
  },
});
