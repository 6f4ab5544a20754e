import { assertEvent, assign, emit, setup } from 'xstate';

import type { Profile } from '../connection/events.js';
import type { AdapterChanged } from '../gap/events.js';
import { type BluetoothError, type Failed, failed } from '../outcome.js';
import type {
  Offer,
  ServerChanged,
  ServerClosed,
  ServerCommand,
  ServerId,
  ServerPortCommand,
  ServerPortEvent,
} from './events.js';
import { faultOfOffer } from './limits.js';

/** Longer than a call to bluetoothd may take. */
const SERVER_TIMEOUT_MS = 30_000;

type State = ServerChanged['state'];

/** The life cycle of one server. SPP, L2CAP and both HID roles have the same. */
export const bluetoothServerMachine = setup({
  types: {
    input: {} as { server: ServerId },
    context: {} as {
      server: ServerId;
      offer: Offer;
      /** Those that are enabled. None while there is no adapter. */
      usable: Profile[];
      failure?: { error: BluetoothError; detail: string };
    },
    events: {} as ServerCommand | ServerPortEvent | ServerChanged | AdapterChanged,
    emitted: {} as ServerChanged | ServerClosed | ServerPortCommand | Failed,
  },
  guards: {
    isFaulty: ({ event }) => {
      assertEvent(event, 'server.start');
      return faultOfOffer(event.offer) !== undefined;
    },
    mayStart: ({ context, event }) => {
      assertEvent(event, 'server.start');
      return context.usable.includes(event.offer.profile);
    },
    was: ({ event }, state: State) => event.type === 'server.changed' && event.state === state,
    getsDisabled: ({ context, event }) =>
      event.type === 'bluetooth.adapter' && !event.profiles.includes(context.offer.profile),
    hasAdapter: ({ event }) => event.type === 'bluetooth.adapter' && !!event.adapter,
    lacksAdapter: ({ event }) => event.type === 'bluetooth.adapter' && !event.adapter,
  },
  actions: {
    noteAdapter: assign(({ event }) => {
      assertEvent(event, 'bluetooth.adapter');
      return { usable: event.adapter ? event.profiles : [] };
    }),
    noteOffer: assign(({ event }) => {
      assertEvent(event, ['server.start', 'server.changed']);
      return { offer: event.offer };
    }),
    noteChannel: assign(({ context: { offer }, event }) => {
      assertEvent(event, 'stack.listening');
      return { offer: offer.profile === 'spp' ? { ...offer, channel: event.channel } : offer };
    }),
    noteRefusal: assign(({ event }) => {
      assertEvent(event, 'server.start');
      const fault = faultOfOffer(event.offer);
      const detail = fault ?? `No adapter, or ${event.offer.profile} is not initialised`;
      return { failure: { error: fault ? 'invalid-argument' : 'invalid-state', detail } as const };
    }),
    noteFailure: assign(({ event }) => {
      assertEvent(event, 'stack.listenFailed');
      return { failure: { error: event.error, detail: event.detail } };
    }),
    noteTimeout: assign({ failure: { error: 'timeout', detail: 'The stack did not answer' } }),
    listen: emit(({ context: { server, offer } }) => ({
      type: 'stack.listen' as const,
      server,
      offer,
    })),
    unlisten: emit(({ context: { server } }) => ({ type: 'stack.unlisten' as const, server })),
    report: emit(({ context: { server, offer } }, state: State) => ({
      type: 'server.changed' as const,
      server,
      state,
      offer,
    })),
    reportClosed: emit(({ context: { server, failure } }) => ({
      type: 'server.closed' as const,
      server,
      ...failure,
    })),
    refuseSecond: emit(({ context, event }) =>
      failed(event, 'invalid-state', `The server ${context.server} has been started already`),
    ),
    refuseUnknown: emit(({ context, event }) =>
      failed(event, 'not-found', `There is no server ${context.server}`),
    ),
  },
  delays: { stack: SERVER_TIMEOUT_MS },
}).createMachine({
  id: 'bluetoothServer',
  context: ({ input }) => ({ server: input.server, offer: { profile: 'hidHost' }, usable: [] }),
  initial: 'stopped',
  on: { 'server.start': { actions: 'refuseSecond' } },
  states: {
    stopped: {
      description: 'A program may give it an earlier report to carry on from.',
      on: {
        'bluetooth.adapter': { actions: 'noteAdapter' },
        'server.start': [
          { guard: 'isFaulty', target: 'closed', actions: 'noteRefusal' },
          { guard: 'mayStart', target: 'started', actions: 'noteOffer' },
          { target: 'closed', actions: 'noteRefusal' },
        ],
        'server.stop': { target: 'gone', actions: ['unlisten', 'refuseUnknown'] },
        'server.changed': [
          { guard: { type: 'was', params: 'stopping' }, target: 'stopping', actions: 'noteOffer' },
          {
            guard: { type: 'was', params: 'waiting' },
            target: 'started.waiting',
            actions: 'noteOffer',
          },
          { target: 'started', actions: 'noteOffer' },
        ],
      },
    },
    started: {
      on: {
        'server.stop': 'stopping',
        'bluetooth.adapter': [
          { guard: 'getsDisabled', target: 'stopping' },
          { guard: 'lacksAdapter', target: '.waiting' },
        ],
      },
      initial: 'starting',
      states: {
        starting: {
          entry: [{ type: 'report', params: 'starting' }, 'listen'],
          on: {
            'stack.listening': { target: 'listening', actions: 'noteChannel' },
            'stack.listenFailed': { target: '#bluetoothServer.closed', actions: 'noteFailure' },
          },
          after: { stack: { target: '#bluetoothServer.stopping', actions: 'noteTimeout' } },
        },
        listening: { entry: { type: 'report', params: 'listening' } },
        waiting: {
          description: 'bluetoothd or the adapter has gone, and the service record with it.',
          entry: [{ type: 'report', params: 'waiting' }, 'unlisten'],
          on: {
            'bluetooth.adapter': [
              { guard: 'getsDisabled', target: '#bluetoothServer.stopping' },
              { guard: 'hasAdapter', target: 'starting' },
            ],
          },
        },
      },
    },
    stopping: {
      entry: [{ type: 'report', params: 'stopping' }, 'unlisten'],
      on: { 'stack.unlistened': 'closed' },
      after: { stack: 'closed' },
    },
    closed: { type: 'final', entry: 'reportClosed' },
    gone: { type: 'final', description: 'There was never a server to report on.' },
  },
});
