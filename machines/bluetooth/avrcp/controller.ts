import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import {
  changedFields,
  hasField,
  IDLE_PLAYER,
  isVolume,
  MAX_VOLUME,
  type Player,
  type PlayStatus,
} from '../../../protocols/bluetooth/avrcp.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  connectionOf,
  type ConnectionPortCommand,
} from '../connection/events.js';
import { isAbout, isUp } from '../connection/profile-guards.js';
import { type Failed, failed, type Outcome } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import type {
  ControllerCall,
  ControllerQuery,
  ControllerReport,
  PlayerReported,
} from './events.js';

/** AVRCP has 16 transaction labels. */
export const MAX_WAITING_COMMANDS = 16;
export const RESPONSE_TIMEOUT_MS = 5_000;

const CALLS = [
  'avrcp.passThrough',
  'avrcp.setVolume',
  'avrcp.setSettings',
  'avrcp.getCapabilities',
] as const;
export const CONTROLLER_COMMANDS = [
  ...CALLS,
  'avrcp.getPlayer',
  'avrcp.getAttributes',
  'avrcp.register',
] as const;

const refused = { actions: 'refuse' } as const;
const queued = { actions: 'enqueue' } as const;
const becomes = <const Status extends PlayStatus>(status: Status) =>
  ({ guard: { type: 'is', params: status }, target: `.${status}`, actions: 'notePlayer' }) as const;

/** The remote control for one device's player. */
export const avrcpControllerMachine = setup({
  types: {
    input: {} as { address: Address },
    context: {} as {
      address: Address;
      player?: Player;
      /** The first is the one that was sent. */
      waiting: ControllerCall[];
      registered: (keyof Player)[];
      counters: { refusedCommands: number };
    },
    events: {} as
      | ControllerCall
      | ControllerQuery
      | PlayerReported
      | Outcome
      | ConnectionChanged
      | ConnectionClosed,
    emitted: {} as ControllerReport | CallStack | ConnectionPortCommand | Failed,
  },
  guards: {
    isUp: ({ event }) => isUp(event, 'avrcp'),
    isOurs: ({ event }) => isAbout(event, 'avrcp'),
    is: ({ event }, status: PlayStatus) =>
      event.type === 'stack.player' && event.player.status === status,
    hasWaiting: ({ context }) => context.waiting.length > 0,
    isResponse: ({ context, event }) => {
      assertEvent(event, ['bluetooth.done', 'bluetooth.failed']);
      return event.call === context.waiting[0]?.type;
    },
  },
  actions: {
    askForPlayer: emit(({ context }) => ({
      type: 'stack.check' as const,
      ...connectionOf('avrcp', context.address),
    })),
    notePlayer: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'stack.player');
      const { address, player } = event;
      const changed = changedFields(context.player ?? IDLE_PLAYER, player);
      if (context.player && changed.length === 0) return;
      enqueue.emit({ type: 'avrcp.player', address, player, changed });
      for (const notification of context.registered.filter((field) => changed.includes(field))) {
        const value = { [notification]: player[notification] };
        enqueue.emit({ type: 'avrcp.notified', address, notification, response: 'changed', value });
      }
      const registered = context.registered.filter((field) => !changed.includes(field));
      enqueue.assign({ player, registered });
    }),
    reportPlayer: emit(({ context: { address, player }, event }) =>
      player
        ? { type: 'avrcp.player' as const, address, player, changed: [] }
        : failed(event, 'not-found', 'The device has no player'),
    ),
    reportAttributes: emit(({ context: { address, player = IDLE_PLAYER }, event }) => {
      assertEvent(event, 'avrcp.getAttributes');
      const attributes = Object.fromEntries(
        event.attributes.map((name) => [name, player.track[name]]),
      );
      return { type: 'avrcp.attributes' as const, address, attributes };
    }),
    register: enqueueActions(({ context: { address, player, registered }, event, enqueue }) => {
      assertEvent(event, 'avrcp.register');
      const { notification } = event;
      if (!player || !hasField(player, notification)) {
        return enqueue.emit(failed(event, 'not-implemented', `It does not report ${notification}`));
      }
      const value = { [notification]: player[notification] };
      enqueue.emit({ type: 'avrcp.notified', address, notification, response: 'interim', value });
      enqueue.assign({ registered: [...new Set([...registered, notification])] });
    }),
    enqueue: enqueueActions(({ context: { waiting, counters }, event, enqueue }) => {
      assertEvent(event, [...CALLS]);
      if (event.type === 'avrcp.setVolume' && !isVolume(event.volume)) {
        enqueue.emit(failed(event, 'invalid-argument', `The volume is 0 to ${MAX_VOLUME}`));
      } else if (waiting.length >= MAX_WAITING_COMMANDS) {
        enqueue.emit(failed(event, 'busy', `${MAX_WAITING_COMMANDS} commands are waiting`));
        enqueue.assign({ counters: { refusedCommands: counters.refusedCommands + 1 } });
      } else enqueue.assign({ waiting: [...waiting, event] });
    }),
    sendFirst: enqueueActions(({ context: { waiting }, enqueue }) => {
      if (waiting[0]) enqueue.emit(callStack(waiting[0]));
    }),
    dropFirst: assign({ waiting: ({ context }) => context.waiting.slice(1) }),
    // What waits behind it is stale too: nobody wants five skips, seconds late.
    failWaiting: enqueueActions(({ context, enqueue }, error: 'timeout' | 'not-connected') => {
      for (const call of context.waiting) enqueue.emit(failed(call, error, 'No response came'));
      enqueue.assign({ waiting: [] });
    }),
    refuse: emit(({ event }) => failed(event, 'not-connected', 'AVRCP is not connected')),
  },
  delays: { unused: 0, response: RESPONSE_TIMEOUT_MS },
}).createMachine({
  id: 'avrcpController',
  context: ({ input }) => ({
    address: input.address,
    waiting: [],
    registered: [],
    counters: { refusedCommands: 0 },
  }),
  initial: 'disconnected',
  states: {
    disconnected: {
      on: {
        'connection.changed': { guard: 'isUp', target: 'connected' },
        'avrcp.passThrough': refused,
        'avrcp.setVolume': refused,
        'avrcp.setSettings': refused,
        'avrcp.getCapabilities': refused,
        'avrcp.getPlayer': refused,
        'avrcp.getAttributes': refused,
        'avrcp.register': refused,
      },
      after: { unused: 'gone' },
    },
    connected: {
      type: 'parallel',
      entry: 'askForPlayer',
      on: {
        'connection.closed': {
          guard: 'isOurs',
          target: 'gone',
          actions: { type: 'failWaiting', params: 'not-connected' },
        },
      },
      states: {
        playback: {
          on: {
            'stack.player': [
              becomes('stopped'),
              becomes('playing'),
              becomes('paused'),
              becomes('forwardSeek'),
              becomes('reverseSeek'),
              becomes('error'),
            ],
            'avrcp.getPlayer': { actions: 'reportPlayer' },
            'avrcp.getAttributes': { actions: 'reportAttributes' },
            'avrcp.register': { actions: 'register' },
          },
          initial: 'noPlayer',
          states: {
            noPlayer: {},
            stopped: {},
            playing: {},
            paused: {},
            forwardSeek: {},
            reverseSeek: {},
            error: {},
          },
        },
        commands: {
          on: {
            'avrcp.passThrough': queued,
            'avrcp.setVolume': queued,
            'avrcp.setSettings': queued,
            'avrcp.getCapabilities': queued,
          },
          initial: 'idle',
          states: {
            idle: { always: { guard: 'hasWaiting', target: 'awaitingResponse' } },
            awaitingResponse: {
              entry: 'sendFirst',
              on: {
                'bluetooth.done': { guard: 'isResponse', target: 'idle', actions: 'dropFirst' },
                'bluetooth.failed': { guard: 'isResponse', target: 'idle', actions: 'dropFirst' },
              },
              after: {
                response: { target: 'idle', actions: { type: 'failWaiting', params: 'timeout' } },
              },
            },
          },
        },
      },
    },
    gone: { type: 'final' },
  },
});
