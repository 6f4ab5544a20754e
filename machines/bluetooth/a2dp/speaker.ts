import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import { type BackOff, backOffDelay } from '../../kernel/back-off.js';
import { type Notice, notice } from '../../kernel/events.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionId,
  connectionId,
} from '../connection/events.js';
import { trackConnections } from '../connection/open-connections.js';
import type { CurrentPhone } from '../events.js';
import type { SpeakerCommand, SpeakerFailed } from './events.js';

export const SPEAKER_BACK_OFF: BackOff = { firstMs: 1_000, longestMs: 60_000 };

/** Keeps the current phone's sound flowing to the car, and no other phone's. */
export const speakerMachine = setup({
  types: {
    context: {} as { phone: Address; up: ConnectionId[]; failures: number },
    events: {} as CurrentPhone | ConnectionChanged | ConnectionClosed | SpeakerFailed,
    emitted: {} as SpeakerCommand | Notice,
  },
  guards: {
    hasSource: ({ context }) => context.up.includes(connectionId('a2dpSink', context.phone)),
    isOtherPhone: ({ context, event }) =>
      event.type === 'bluetooth.phone' && event.phone?.address !== context.phone,
  },
  actions: {
    notePhone: assign(({ event }) => {
      assertEvent(event, 'bluetooth.phone');
      return { phone: event.phone?.address ?? '' };
    }),
    noteConnection: assign(({ context, event }) => {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      return { up: trackConnections(context.up, event) };
    }),
    start: emit(({ context }) => ({ type: 'speaker.start' as const, address: context.phone })),
    stop: emit({ type: 'speaker.stop' }),
    countFailure: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'speaker.failed');
      if (context.failures === 0) enqueue.emit(notice('warn', `No sound: ${event.detail}`));
      enqueue.assign({ failures: context.failures + 1 });
    }),
    forgetFailures: assign({ failures: 0 }),
  },
  delays: { retry: ({ context }) => backOffDelay(context.failures, SPEAKER_BACK_OFF) },
}).createMachine({
  id: 'speaker',
  context: { phone: '', up: [], failures: 0 },
  initial: 'silent',
  on: {
    'bluetooth.phone': { guard: 'isOtherPhone', target: '.silent', actions: 'notePhone' },
    'connection.changed': { actions: 'noteConnection' },
    'connection.closed': { actions: 'noteConnection' },
  },
  states: {
    silent: { always: { guard: 'hasSource', target: 'wanted' } },
    wanted: {
      exit: ['stop', 'forgetFailures'],
      always: { guard: not('hasSource'), target: 'silent' },
      initial: 'playing',
      states: {
        playing: {
          entry: 'start',
          on: { 'speaker.failed': { target: 'backingOff', actions: 'countFailure' } },
        },
        backingOff: { after: { retry: 'playing' } },
      },
    },
  },
});
