import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { type BackOff, backOffDelay } from '../../kernel/back-off.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { AdapterChanged, ProfileCommand } from '../gap/events.js';
import type { Offer, ServerChanged, ServerClosed, ServerCommand, ServerId } from './events.js';

const SERVICE_BACK_OFF: BackOff = { firstMs: 2_000, longestMs: 300_000 };
const ENABLE_TIMEOUT_MS = 5_000;

export interface Service {
  server: ServerId;
  /** For the log, such as "The video remote". */
  title: string;
  offer: Offer;
}

/** Keeps up a server that the config asks for. */
export const bluetoothServiceMachine = setup({
  types: {
    input: {} as Service,
    context: {} as Service & {
      hasAdapter: boolean;
      enabled: boolean;
      failures: number;
      problem?: string;
    },
    events: {} as AdapterChanged | ServerChanged | ServerClosed,
    emitted: {} as ProfileCommand | ServerCommand | Notice,
  },
  guards: {
    hasAdapter: ({ context }) => context.hasAdapter,
    isEnabled: ({ context }) => context.hasAdapter && context.enabled,
    isOurs: ({ context, event }) => {
      assertEvent(event, 'server.closed');
      return event.server === context.server;
    },
    isListening: ({ context, event }) =>
      event.type === 'server.changed' &&
      event.server === context.server &&
      event.state === 'listening',
  },
  actions: {
    noteAdapter: assign(({ context, event }) => {
      assertEvent(event, 'bluetooth.adapter');
      return {
        hasAdapter: !!event.adapter,
        enabled: event.profiles.includes(context.offer.profile),
      };
    }),
    enable: emit(({ context }) => ({
      type: 'bluetooth.enable' as const,
      profile: context.offer.profile,
    })),
    start: emit(({ context: { server, offer } }) => ({
      type: 'server.start' as const,
      server,
      offer,
    })),
    noteSuccess: assign({ failures: 0, problem: undefined }),
    announce: emit(({ context }) => notice('info', `${context.title} is on`)),
    noteFailure: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'server.closed');
      const problem = event.detail;
      if (problem && problem !== context.problem) {
        enqueue.emit(notice('warn', `${context.title} is off: ${problem}`));
      }
      enqueue.assign({ problem, failures: context.failures + 1 });
    }),
  },
  delays: {
    enable: ENABLE_TIMEOUT_MS,
    retry: ({ context }) => backOffDelay(context.failures, SERVICE_BACK_OFF),
  },
}).createMachine({
  id: 'bluetoothService',
  context: ({ input }) => ({ ...input, hasAdapter: false, enabled: false, failures: 0 }),
  initial: 'waiting',
  on: { 'bluetooth.adapter': { actions: 'noteAdapter' } },
  states: {
    waiting: { always: { guard: 'hasAdapter', target: 'enabling' } },
    enabling: {
      entry: 'enable',
      always: { guard: 'isEnabled', target: 'offering' },
      after: { enable: 'waiting' },
    },
    offering: {
      description: 'The server itself sits out a restart of bluetoothd.',
      entry: 'start',
      on: {
        'server.changed': { guard: 'isListening', actions: ['noteSuccess', 'announce'] },
        'server.closed': { guard: 'isOurs', target: 'backingOff', actions: 'noteFailure' },
      },
    },
    backingOff: { after: { retry: 'waiting' } },
  },
});
