import { assertEvent, assign, emit, setup } from 'xstate';

import type { AdapterChanged } from '../gap/events.js';
import { type BluetoothError, type Failed, failed } from '../outcome.js';
import {
  type CloseReason,
  type Connection,
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionCommand,
  type ConnectionId,
  type ConnectionPortCommand,
  type ConnectionPortEvent,
  parseConnectionId,
  type ProfileConnected,
} from './events.js';

/** Paging takes 5 s, and BlueZ sets up a device's profiles one after another. */
export const CONNECT_TIMEOUT_MS = 40_000;
export const DISCONNECT_TIMEOUT_MS = 10_000;

type State = ConnectionChanged['state'];

/** The life cycle of one connection to one device. Every profile has the same. */
export const connectionMachine = setup({
  types: {
    input: {} as { id: ConnectionId },
    context: {} as {
      connection: Connection;
      hasAdapter: boolean;
      enabled: boolean;
      reason: CloseReason;
      detail?: string;
    },
    events: {} as ConnectionCommand | ConnectionPortEvent | ConnectionChanged | AdapterChanged,
    emitted: {} as
      ConnectionChanged | ConnectionClosed | ProfileConnected | ConnectionPortCommand | Failed,
  },
  guards: {
    isMalformed: ({ context }) => !parseConnectionId(context.connection.id),
    mayOpen: ({ context }) => context.hasAdapter && context.enabled,
    isEnabled: ({ context }) => context.enabled,
    getsDisabled: ({ context, event }) =>
      event.type === 'bluetooth.adapter' && !event.profiles.includes(context.connection.profile),
    was: ({ event }, state: State) => event.type === 'connection.changed' && event.state === state,
  },
  actions: {
    noteAdapter: assign(({ context, event }) => {
      assertEvent(event, 'bluetooth.adapter');
      const enabled = event.profiles.includes(context.connection.profile);
      return { hasAdapter: event.adapter !== undefined, enabled };
    }),
    noteReason: assign((_, why: { reason: CloseReason; detail?: string }) => why),
    noteStackReason: assign(({ event }) => {
      assertEvent(event, 'stack.down');
      return { reason: event.reason, detail: event.detail };
    }),
    ask: emit(({ context }, type: ConnectionPortCommand['type']) => ({
      type,
      ...context.connection,
    })),
    report: emit(({ context }, state: State) => ({
      type: 'connection.changed' as const,
      ...context.connection,
      state,
    })),
    startProfile: emit(({ context: { connection } }) => ({
      type: `${connection.profile}.connected` as const,
      ...connection,
    })),
    reportClosed: emit(({ context: { connection, reason, detail } }) => ({
      type: 'connection.closed' as const,
      ...connection,
      reason,
      ...(detail !== undefined && { detail }),
    })),
    refuse: emit(({ context: { connection }, event }, error: BluetoothError) =>
      failed({ ...event, address: connection.address }, error, `${connection.id}: ${error}`),
    ),
  },
  delays: { unused: 0, connect: CONNECT_TIMEOUT_MS, disconnect: DISCONNECT_TIMEOUT_MS },
}).createMachine({
  id: 'connection',
  context: ({ input: { id } }) => ({
    connection: parseConnectionId(id) ?? { id, profile: 'link', address: '' },
    hasAdapter: false,
    enabled: false,
    reason: 'local',
  }),
  initial: 'disconnected',
  on: { 'bluetooth.adapter': { actions: 'noteAdapter' } },
  states: {
    disconnected: {
      description: 'A program may give it an earlier report to carry on from.',
      on: {
        'connection.open': [
          {
            guard: 'isMalformed',
            target: 'closed',
            actions: {
              type: 'noteReason',
              params: { reason: 'invalid-argument', detail: 'An id is like hfp:00:11:22:AA:BB:CC' },
            },
          },
          { guard: 'mayOpen', target: 'connecting' },
          {
            target: 'closed',
            actions: {
              type: 'noteReason',
              params: { reason: 'invalid-state', detail: 'No adapter, or the profile is disabled' },
            },
          },
        ],
        'connection.close': {
          target: 'gone',
          actions: { type: 'refuse', params: 'not-connected' },
        },
        'stack.up': [{ guard: 'isEnabled', target: 'connected' }, { target: 'disconnecting' }],
        'stack.down': { target: 'closed', actions: 'noteStackReason' },
        'connection.changed': [
          { guard: { type: 'was', params: 'connecting' }, target: 'connecting' },
          { guard: { type: 'was', params: 'disconnecting' }, target: 'disconnecting' },
          { target: 'connected', actions: { type: 'ask', params: 'stack.check' } },
        ],
      },
      after: {
        unused: {
          description: 'No command came, so it has started afresh and the stack knows better.',
          actions: { type: 'ask', params: 'stack.check' },
        },
      },
    },
    connecting: {
      entry: [
        { type: 'report', params: 'connecting' },
        { type: 'ask', params: 'stack.connect' },
      ],
      on: {
        'stack.up': [{ guard: 'isEnabled', target: 'connected' }, { target: 'disconnecting' }],
        'stack.down': { target: 'closed', actions: 'noteStackReason' },
        'connection.open': { actions: { type: 'refuse', params: 'busy' } },
        'connection.close': {
          target: 'disconnecting',
          actions: { type: 'noteReason', params: { reason: 'cancelled' } },
        },
      },
      after: {
        connect: {
          target: 'disconnecting',
          actions: { type: 'noteReason', params: { reason: 'timeout' } },
        },
      },
    },
    connected: {
      entry: [{ type: 'report', params: 'connected' }, 'startProfile'],
      on: {
        'stack.down': { target: 'closed', actions: 'noteStackReason' },
        'connection.open': { actions: { type: 'refuse', params: 'already-connected' } },
        'connection.close': 'disconnecting',
        'bluetooth.adapter': { guard: 'getsDisabled', target: 'disconnecting' },
      },
    },
    disconnecting: {
      entry: [
        { type: 'report', params: 'disconnecting' },
        { type: 'ask', params: 'stack.disconnect' },
      ],
      on: {
        'stack.down': 'closed',
        'stack.up': { actions: { type: 'ask', params: 'stack.disconnect' } },
        'connection.open': { actions: { type: 'refuse', params: 'busy' } },
      },
      after: { disconnect: 'closed' },
    },
    closed: { type: 'final', entry: 'reportClosed' },
    gone: { type: 'final', description: 'There was never a connection to report on.' },
  },
});
