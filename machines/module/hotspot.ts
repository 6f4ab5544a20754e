import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Hotspot } from '../../protocols/module/calls.js';
import { backOffDelay } from '../kernel/back-off.js';
import { type Notice, notice } from '../kernel/events.js';
import { type ModuleEventOf, request } from './events.js';
import { HEALTH_CHECK_MS, LOST_REQUEST_MS, RECONNECT_BACK_OFF } from './timing.js';

const OWN_ID = 'module.hotspot';

type InputEvent = ModuleEventOf<
  | `module.hotspot.${'starting' | 'wanted' | 'attempted' | 'stopping' | 'stopped'}`
  | `module.${'link' | 'restarted' | 'status'}`
>;

/** Keeps the soft AP up for as long as it is wanted. */
export const moduleHotspotMachine = setup({
  types: {
    input: {} as { hotspot: Hotspot | undefined },
    context: {} as { hotspot: Hotspot | undefined; attempt: string | undefined; failures: number },
    events: {} as InputEvent,
    emitted: {} as ModuleEventOf<'module.request'> | Notice,
  },
  actions: {
    remember: assign(({ event }) => {
      assertEvent(event, ['module.hotspot.wanted', 'module.hotspot.starting']);
      return event.type === 'module.hotspot.wanted'
        ? { hotspot: event.hotspot }
        : { attempt: event.id };
    }),
    countFailure: assign({ failures: ({ context }) => context.failures + 1 }),
    forgetFailures: assign({ failures: 0 }),
    start: enqueueActions(({ context: { hotspot }, enqueue }) => {
      if (hotspot) enqueue.emit(request(OWN_ID, { name: 'SAPSTART', ...hotspot }));
    }),
    askStatus: emit(request(OWN_ID, { name: 'WIFISTATUS' })),
    reportUp: emit(({ context }) =>
      notice('info', `The hotspot "${context.hotspot?.ssid ?? ''}" is up`),
    ),
    reportDown: emit(({ context }) =>
      notice(context.failures === 1 ? 'warn' : 'debug', 'The hotspot is down; starting it again'),
    ),
  },
  guards: {
    isWanted: ({ context }) => context.hotspot !== undefined,
    namesHotspot: ({ event }) => {
      assertEvent(event, 'module.hotspot.wanted');
      return event.hotspot !== undefined;
    },
    isLinkReady: ({ event }) => {
      assertEvent(event, 'module.link');
      return event.state === 'ready';
    },
    isLatestAttempt: ({ context, event }) => {
      assertEvent(event, 'module.hotspot.attempted');
      return event.id === context.attempt;
    },
    hasStarted: ({ event }) => {
      assertEvent(event, 'module.hotspot.attempted');
      return event.started;
    },
    isUp: ({ event }) => {
      assertEvent(event, 'module.status');
      return event.status.hotspot !== undefined;
    },
  },
  delays: {
    backOff: ({ context }) => backOffDelay(context.failures, RECONNECT_BACK_OFF),
    healthCheck: HEALTH_CHECK_MS,
    lostRequest: LOST_REQUEST_MS,
    settle: 0,
  },
}).createMachine({
  id: 'moduleHotspot',
  context: ({ input }) => ({ hotspot: input.hotspot, attempt: undefined, failures: 0 }),
  on: {
    'module.hotspot.starting': { target: '.starting', actions: 'remember' },
    'module.hotspot.stopping': '.stopping',
    'module.hotspot.wanted': { actions: 'remember' },
  },
  initial: 'off',
  states: {
    off: {
      on: {
        'module.link': { guard: and(['isLinkReady', 'isWanted']), target: 'preparing' },
        'module.hotspot.wanted': {
          guard: 'namesHotspot',
          target: 'preparing',
          actions: 'remember',
        },
      },
    },
    preparing: {
      description: 'At a fresh start, a later fact may still say that the hotspot was stopped.',
      after: {
        settle: [{ guard: 'isWanted', target: 'starting', actions: 'start' }, { target: 'off' }],
      },
    },
    starting: {
      on: {
        'module.hotspot.attempted': [
          { guard: and(['isLatestAttempt', 'hasStarted']), target: 'on' },
          { guard: 'isLatestAttempt', target: 'waiting' },
        ],
      },
      after: { lostRequest: 'waiting' },
    },
    on: {
      entry: ['forgetFailures', 'reportUp'],
      on: {
        'module.restarted': 'waiting',
        'module.status': { guard: not('isUp'), target: 'waiting' },
        'module.link': [{ guard: 'isLinkReady', actions: 'askStatus' }, 'off'],
      },
      initial: 'watching',
      states: {
        watching: {
          after: { healthCheck: { target: 'watching', reenter: true, actions: 'askStatus' } },
        },
      },
    },
    waiting: {
      entry: ['countFailure', 'reportDown'],
      after: { backOff: { target: 'starting', actions: 'start' } },
    },
    stopping: {
      on: { 'module.hotspot.stopped': 'off' },
      after: { lostRequest: 'off' },
    },
  },
});
