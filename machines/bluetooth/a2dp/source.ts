import { assertEvent, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import { isConvertible } from '../../../protocols/bluetooth/pcm.js';
import { requestIdOf, type WithRequestId } from '../../kernel/request-id.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  connectionOf,
  type ConnectionPortCommand,
} from '../connection/events.js';
import { isAbout, isUp } from '../connection/profile-guards.js';
import { type BluetoothError, type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import type { A2dpReport, SourceCommand, StreamReported } from './events.js';
import { type Stream, updateStream } from './stream.js';

export const ACKNOWLEDGE_TIMEOUT_MS = 10_000;

type Control = 'a2dpSource.start' | 'a2dpSource.suspend';

const DETAILS = {
  'not-connected': 'The headphones are not connected',
  'invalid-state': 'The stream is in that state already',
  busy: 'The last command has not been acknowledged yet',
  timeout: 'The headphones did not acknowledge',
} satisfies Partial<Record<BluetoothError, string>>;

/** The stream of sound to one pair of headphones. Another program, such as mpv, may start it too. */
export const a2dpSourceMachine = setup({
  types: {
    input: {} as { address: Address },
    context: {} as Stream & WithRequestId,
    events: {} as SourceCommand | StreamReported | ConnectionChanged | ConnectionClosed | Failed,
    emitted: {} as A2dpReport | CallStack | ConnectionPortCommand | Failed,
  },
  guards: {
    isUp: ({ event }) => isUp(event, 'a2dpSource'),
    isOurs: ({ event }) => isAbout(event, 'a2dpSource'),
    isStarted: ({ context }) => context.started,
    isSuspended: ({ context }) => !context.started,
    failureOf: ({ event }, call: Control) =>
      event.type === 'bluetooth.failed' && event.call === call,
  },
  actions: {
    askForStream: emit(({ context }) => ({
      type: 'stack.check' as const,
      ...connectionOf('a2dpSource', context.address),
    })),
    noteStream: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'stack.stream');
      const { stream, news } = updateStream(context, event);
      enqueue.assign(stream);
      for (const report of news) enqueue.emit(report);
    }),
    control: enqueueActions(({ context: { address }, event, enqueue }, type: Control) => {
      enqueue.assign({ requestId: requestIdOf(event).requestId });
      enqueue.emit(callStack({ type, address, ...requestIdOf(event) }));
    }),
    setFormat: emit(({ event }) => {
      assertEvent(event, 'a2dpSource.setFormat');
      return isConvertible(event)
        ? callStack(event)
        : failed(event, 'invalid-argument', 'Sound has 16 bits, 1 or 2 channels, and 8 to 96 kHz');
    }),
    refuse: emit(({ event }, error: keyof typeof DETAILS) => failed(event, error, DETAILS[error])),
    giveUp: emit(({ context: { address, requestId }, event }, type: Control) => {
      const error = event.type === 'connection.closed' ? 'not-connected' : 'timeout';
      return failed({ type, address, requestId }, error, DETAILS[error]);
    }),
  },
  delays: { unused: 0, acknowledgement: ACKNOWLEDGE_TIMEOUT_MS },
}).createMachine({
  id: 'a2dpSource',
  context: ({ input }) => ({ address: input.address, started: false, delay: 0 }),
  initial: 'disconnected',
  states: {
    disconnected: {
      on: {
        'connection.changed': { guard: 'isUp', target: 'connected' },
        'a2dpSource.start': { actions: { type: 'refuse', params: 'not-connected' } },
        'a2dpSource.suspend': { actions: { type: 'refuse', params: 'not-connected' } },
        'a2dpSource.setFormat': { actions: { type: 'refuse', params: 'not-connected' } },
      },
      after: { unused: 'gone' },
    },
    connected: {
      entry: 'askForStream',
      on: {
        'stack.stream': { guard: 'isOurs', actions: 'noteStream' },
        'connection.closed': { guard: 'isOurs', target: 'gone' },
        'a2dpSource.setFormat': { actions: 'setFormat' },
        'a2dpSource.start': { actions: { type: 'refuse', params: 'busy' } },
        'a2dpSource.suspend': { actions: { type: 'refuse', params: 'busy' } },
      },
      initial: 'suspended',
      states: {
        suspended: {
          always: { guard: 'isStarted', target: 'started' },
          on: {
            'a2dpSource.start': 'starting',
            'a2dpSource.suspend': { actions: { type: 'refuse', params: 'invalid-state' } },
          },
        },
        starting: {
          entry: { type: 'control', params: 'a2dpSource.start' },
          always: { guard: 'isStarted', target: 'started' },
          on: {
            'bluetooth.failed': {
              guard: { type: 'failureOf', params: 'a2dpSource.start' },
              target: 'suspended',
            },
            'connection.closed': {
              guard: 'isOurs',
              target: '#a2dpSource.gone',
              actions: { type: 'giveUp', params: 'a2dpSource.start' },
            },
          },
          after: {
            acknowledgement: {
              target: 'suspended',
              actions: { type: 'giveUp', params: 'a2dpSource.start' },
            },
          },
        },
        started: {
          always: { guard: 'isSuspended', target: 'suspended' },
          on: {
            'a2dpSource.suspend': 'suspending',
            'a2dpSource.start': { actions: { type: 'refuse', params: 'invalid-state' } },
          },
        },
        suspending: {
          entry: { type: 'control', params: 'a2dpSource.suspend' },
          always: { guard: 'isSuspended', target: 'suspended' },
          on: {
            'bluetooth.failed': {
              guard: { type: 'failureOf', params: 'a2dpSource.suspend' },
              target: 'started',
            },
            'connection.closed': {
              guard: 'isOurs',
              target: '#a2dpSource.gone',
              actions: { type: 'giveUp', params: 'a2dpSource.suspend' },
            },
          },
          after: {
            acknowledgement: {
              target: 'started',
              actions: { type: 'giveUp', params: 'a2dpSource.suspend' },
            },
          },
        },
      },
    },
    gone: { type: 'final' },
  },
});
