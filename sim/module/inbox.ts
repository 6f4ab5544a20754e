import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { actorTime } from '../../machines/kernel/actor-time.js';
import type { NetworkCommand } from '../../machines/module/ports.js';
import type { CallNamed } from '../../protocols/module/calls.js';
import { DATA_PATIENCE_MS } from '../../protocols/module/limits.js';
import { reportLines } from '../../protocols/module/reports.js';
import { type Chip, done, type Order, type Packet, say } from './events.js';

/** For each connection. TCP then waits for room, and UDP loses datagrams. */
const MAX_STORED_PACKETS = 16;

interface Stored extends Packet {
  index: number;
  due: number;
}

interface Context {
  /** Oldest first. */
  packets: Stored[];
  /** By socket: the number that its next packet gets. */
  nextIndex: Record<number, number>;
  counters: { discardedPackets: number; droppedPackets: number };
}

type InputEvent = Order<'IPDATARECV'> | Chip<'packet' | 'socketClosed' | 'dataPath'>;

function named({ packets }: Context, call: CallNamed<'IPDATARECV'>): Stored | undefined {
  return packets.find(({ socket, index, peer, from, data }) => {
    if (socket !== call.socket || index !== call.index || data.length < call.size) return false;
    if (!('peer' in call)) return from?.address === call.address && from.port === call.port;
    return !from && peer === call.peer && (call.role === 'server') === (peer !== socket);
  });
}

const storedFor = ({ packets }: Context, handle: string): number =>
  packets.filter((packet) => packet.handle === handle).length;

/** What the module has received and the host has not yet fetched. */
export const simModuleInboxMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Chip<'done' | 'say'> | NetworkCommand,
  },
  actions: {
    store: enqueueActions(({ context, event, self, enqueue }) => {
      assertEvent(event, 'chip.packet');
      const { handle, socket, peer, data } = event.packet;
      const index = context.nextIndex[socket] ?? 0;
      enqueue.assign({
        packets: [
          ...context.packets,
          { ...event.packet, index, due: actorTime(self) + DATA_PATIENCE_MS },
        ],
        nextIndex: { ...context.nextIndex, [socket]: index + 1 },
      });
      enqueue.emit(say(reportLines.dataWaiting(socket, peer, data.length)));
      if (storedFor(context, handle) + 1 < MAX_STORED_PACKETS)
        enqueue.emit({ type: 'net.resume', handle });
    }),
    drop: enqueueActions(({ context: { counters }, event, enqueue }) => {
      assertEvent(event, 'chip.packet');
      enqueue.assign({ counters: { ...counters, droppedPackets: counters.droppedPackets + 1 } });
      enqueue.emit({ type: 'net.resume', handle: event.packet.handle });
    }),
    handOver: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'chip.IPDATARECV');
      const packet = named(context, event.call);
      if (!packet) return;
      const rest = packet.data.subarray(event.call.size);
      const left = rest.length > 0 ? [{ ...packet, data: rest }] : [];
      enqueue.assign({
        packets: context.packets.flatMap((each) => (each === packet ? left : [each])),
      });
      enqueue.emit(done({ messages: [packet.data.subarray(0, event.call.size)] }));
      if (left.length === 0) enqueue.emit({ type: 'net.resume', handle: packet.handle });
    }),
    refuse: emit(done({ refusal: 'no packet of that number, size and sender is waiting' })),
    discardOldest: enqueueActions(({ context: { packets, counters }, enqueue }) => {
      const [oldest, ...rest] = packets;
      if (!oldest) return;
      enqueue.assign({
        packets: rest,
        counters: { ...counters, discardedPackets: counters.discardedPackets + 1 },
      });
      enqueue.emit(say(reportLines.dataDiscarded(oldest.index)));
      enqueue.emit({ type: 'net.resume', handle: oldest.handle });
    }),
    forgetSocket: assign(({ context, event }) => {
      assertEvent(event, 'chip.socketClosed');
      return {
        packets: context.packets.filter(({ socket }) => socket !== event.socket),
        nextIndex: { ...context.nextIndex, [event.socket]: 0 },
      };
    }),
  },
  guards: {
    enablesData: ({ event }) => {
      assertEvent(event, 'chip.dataPath');
      return event.enabled;
    },
    hasRoom: ({ context, event }) => {
      assertEvent(event, 'chip.packet');
      return storedFor(context, event.packet.handle) < MAX_STORED_PACKETS;
    },
    isWaiting: ({ context, event }) => {
      assertEvent(event, 'chip.IPDATARECV');
      return named(context, event.call) !== undefined;
    },
    holdsAny: ({ context }) => context.packets.length > 0,
  },
  delays: {
    oldestIsDue: ({ context, self }) =>
      Math.max((context.packets[0]?.due ?? 0) - actorTime(self), 0),
  },
}).createMachine({
  id: 'simModuleInbox',
  context: { packets: [], nextIndex: {}, counters: { discardedPackets: 0, droppedPackets: 0 } },
  type: 'parallel',
  states: {
    gate: {
      on: { 'chip.dataPath': [{ guard: 'enablesData', target: '.open' }, '.shut'] },
      initial: 'shut',
      states: {
        shut: { on: { 'chip.packet': { actions: 'drop' } } },
        open: {
          on: { 'chip.packet': [{ guard: 'hasRoom', actions: 'store' }, { actions: 'drop' }] },
        },
      },
    },
    store: {
      on: {
        'chip.IPDATARECV': [
          { guard: 'isWaiting', target: '.empty', actions: 'handOver' },
          { actions: 'refuse' },
        ],
        'chip.socketClosed': { target: '.empty', actions: 'forgetSocket' },
      },
      initial: 'empty',
      states: {
        empty: { always: { guard: 'holdsAny', target: 'holding' } },
        holding: { after: { oldestIsDue: { target: 'empty', actions: 'discardOldest' } } },
      },
    },
  },
});
