import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { NetworkCommand, NetworkEvent } from '../../machines/module/ports.js';
import { reportLines, type SocketKind } from '../../protocols/module/reports.js';
import { type Answer, type Chip, done, type Order, say } from './events.js';
import {
  hasRoom,
  KIND_OPENED_BY,
  newSocket,
  type Socket,
  socketOnPath,
  socketsClosedBy,
} from './socket-table.js';

interface Context {
  table: Socket[];
  /** The handle that the command in progress waits on. */
  awaited: string;
  opening: SocketKind;
  handles: number;
  stationAddress: string | undefined;
  hotspotAddress: string | undefined;
  counters: { refusedSockets: number };
}

type Opening = Order<keyof typeof KIND_OPENED_BY>;
type InputEvent =
  | Opening
  | Order<'TCPCLOSE' | 'UDPCLOSE' | 'IPSEND'>
  | Chip<'reset' | 'station' | 'hotspot'>
  | Extract<
      NetworkEvent,
      { type: `net.${'opened' | 'accepted' | 'received' | 'sent' | 'failed' | 'ended'}` }
    >;
type EmittedEvent = NetworkCommand | Chip<'done' | 'say' | 'packet' | 'socketClosed'>;

const OPENINGS = ['chip.TCPSTART', 'chip.SERVERSTART', 'chip.UDPSTART'] as const;

const openingTransitions = [
  { guard: 'hasRoom', target: 'opening', actions: 'open' },
  { actions: ['countRefusal', 'refuseSocket'] },
] as const;

const closingTransitions = [
  { guard: 'namesSocket', actions: ['closeNamed', 'confirm'] },
  { actions: 'refuseUnknownSocket' },
] as const;

function networkCommand({ call }: Opening, handle: string): NetworkCommand {
  const { name, port } = call;
  if (name === 'TCPSTART') return { type: 'net.connect', handle, port, address: call.address };
  return { type: name === 'UDPSTART' ? 'net.bind' : 'net.listen', handle, port };
}

/** Which sockets end with this event. */
function ending({ table }: Context, event: InputEvent): Socket[] {
  if (event.type === 'chip.TCPCLOSE' || event.type === 'chip.UDPCLOSE')
    return socketsClosedBy(table, event.call);
  // A client keeps its descriptor until the host closes it, since nothing tells the host that it ended.
  if (event.type === 'net.ended')
    return table.filter(({ handle, kind }) => handle === event.handle && kind === 'peer');
  return table;
}

/** The module's TCP and UDP sockets. */
export const simModuleSocketsMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as EmittedEvent },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    confirm: emit(done()),
    refuseUnknownSocket: emit(done({ refusal: 'no such socket is open in that role' })),
    refuseSocket: emit(
      done({ messages: reportLines.socketLimitReached, refusal: 'no socket is left; close one' }),
    ),
    countRefusal: assign({
      counters: ({ context }) => ({ refusedSockets: context.counters.refusedSockets + 1 }),
    }),
    note: assign((_, change: Partial<Context>) => change),
    open: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, [...OPENINGS]);
      const awaited = `socket${context.handles}`;
      enqueue.assign({
        awaited,
        opening: KIND_OPENED_BY[event.call.name],
        handles: context.handles + 1,
      });
      enqueue.emit(networkCommand(event, awaited));
    }),
    abandon: emit(({ context }) => ({ type: 'net.close' as const, handle: context.awaited })),
    enrol: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'net.opened');
      const { table, opening } = context;
      const socket = newSocket(table, event.handle, opening);
      const address = context.stationAddress ?? context.hotspotAddress ?? '127.0.0.1';
      const lines = reportLines.socketOpened(opening, socket.fd, event.port, address);
      enqueue.assign({ table: [...table, socket] });
      enqueue.emit(done(opening === 'server' ? { after: lines } : { messages: lines }));
    }),
    accept: enqueueActions(({ context: { table }, event, enqueue }) => {
      assertEvent(event, 'net.accepted');
      const server = table.find(({ handle }) => handle === event.server);
      const peer = newSocket(table, event.handle, 'peer', server?.fd);
      enqueue.assign({ table: [...table, peer] });
      enqueue.emit(say(reportLines.peerConnected(peer.fd)));
    }),
    turnAway: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'net.accepted');
      enqueue.emit({ type: 'net.close', handle: event.handle });
      enqueue.emit(say(reportLines.socketLimitReached));
    }),
    passOn: enqueueActions(({ context: { table }, event, enqueue }) => {
      assertEvent(event, 'net.received');
      const { handle, data, from } = event;
      const through = table.find((socket) => socket.handle === handle);
      if (!through) return;
      enqueue.emit({
        type: 'chip.packet',
        packet: { handle, socket: through.owner, peer: through.fd, data, from },
      });
    }),
    send: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'chip.IPSEND');
      const { call, data } = event;
      const handle = socketOnPath(context.table, call)?.handle;
      if (!handle || !data) return;
      const to = 'address' in call ? { address: call.address, port: call.port } : undefined;
      enqueue.assign({ awaited: handle });
      enqueue.emit({ type: 'net.send', handle, data, to });
    }),
    closeNamed: enqueueActions(({ context, event, enqueue }) => {
      const ended = ending(context, event);
      enqueue.assign({ table: context.table.filter((socket) => !ended.includes(socket)) });
      for (const { handle, fd, kind } of ended) {
        enqueue.emit({ type: 'net.close', handle });
        if (kind !== 'peer') enqueue.emit({ type: 'chip.socketClosed', socket: fd });
      }
    }),
  },
  guards: {
    hasRoom: ({ context, event }) => {
      assertEvent(event, [...OPENINGS]);
      return hasRoom(context.table, KIND_OPENED_BY[event.call.name]);
    },
    hasRoomForPeer: ({ context }) => hasRoom(context.table, 'peer'),
    namesSocket: ({ context, event }) => ending(context, event).length > 0,
    hasPath: ({ context, event }) => {
      assertEvent(event, 'chip.IPSEND');
      return socketOnPath(context.table, event.call) !== undefined;
    },
    isAwaited: ({ context, event }) => {
      assertEvent(event, ['net.opened', 'net.sent', 'net.failed']);
      return event.handle === context.awaited;
    },
  },
  delays: { connect: 10_000, send: 10_000 },
}).createMachine({
  id: 'simModuleSockets',
  context: {
    table: [],
    awaited: '',
    opening: 'client',
    handles: 0,
    stationAddress: undefined,
    hotspotAddress: undefined,
    counters: { refusedSockets: 0 },
  },
  on: {
    'net.accepted': [
      { guard: 'hasRoomForPeer', actions: 'accept' },
      { actions: ['countRefusal', 'turnAway'] },
    ],
    'net.received': { actions: 'passOn' },
    'net.ended': { actions: 'closeNamed' },
    'chip.station': {
      actions: {
        type: 'note',
        params: ({ event }) => ({ stationAddress: event.station?.net.address }),
      },
    },
    'chip.hotspot': {
      actions: {
        type: 'note',
        params: ({ event }) => ({ hotspotAddress: event.hotspot?.net?.address }),
      },
    },
    'chip.reset': { target: '.idle', actions: ['abandon', 'closeNamed'] },
  },
  initial: 'idle',
  states: {
    idle: {
      on: {
        'chip.TCPSTART': openingTransitions,
        'chip.SERVERSTART': openingTransitions,
        'chip.UDPSTART': openingTransitions,
        'chip.TCPCLOSE': closingTransitions,
        'chip.UDPCLOSE': closingTransitions,
        'chip.IPSEND': [
          { guard: 'hasPath', target: 'sending', actions: 'send' },
          { actions: 'refuseUnknownSocket' },
        ],
      },
    },
    opening: {
      on: {
        'net.opened': { guard: 'isAwaited', target: 'idle', actions: 'enrol' },
        'net.failed': {
          guard: 'isAwaited',
          target: 'idle',
          actions: { type: 'answer', params: ({ event }) => ({ refusal: event.cause }) },
        },
      },
      after: {
        connect: {
          target: 'idle',
          actions: ['abandon', { type: 'answer', params: { refusal: 'the peer did not answer' } }],
        },
      },
    },
    sending: {
      on: {
        'net.sent': {
          guard: 'isAwaited',
          target: 'idle',
          actions: { type: 'answer', params: { messages: reportLines.sent } },
        },
        'net.failed': {
          guard: 'isAwaited',
          target: 'idle',
          actions: { type: 'answer', params: ({ event }) => ({ refusal: event.cause }) },
        },
      },
      after: {
        send: {
          target: 'idle',
          actions: [
            'abandon',
            {
              type: 'answer',
              params: { messages: reportLines.sendTimedOut, refusal: 'the peer takes no data' },
            },
          ],
        },
      },
    },
  },
});
