import { assertEvent, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  connectionOf,
  type ConnectionPortCommand,
} from '../connection/events.js';
import { isAbout, isUp } from '../connection/profile-guards.js';
import { isWithin } from '../gap/call-limits.js';
import { type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import type { A2dpReport, SinkCommand, StreamReported } from './events.js';
import { type Stream, updateStream } from './stream.js';

const MAX_DELAY = 0xffff;

/** The stream of sound from one phone. The phone starts and suspends it. */
export const a2dpSinkMachine = setup({
  types: {
    input: {} as { address: Address },
    context: {} as Stream,
    events: {} as SinkCommand | StreamReported | ConnectionChanged | ConnectionClosed,
    emitted: {} as A2dpReport | CallStack | ConnectionPortCommand | Failed,
  },
  guards: {
    isUp: ({ event }) => isUp(event, 'a2dpSink'),
    isOurs: ({ event }) => isAbout(event, 'a2dpSink'),
    isStarted: ({ context }) => context.started,
    isSuspended: ({ context }) => !context.started,
  },
  actions: {
    askForStream: emit(({ context }) => ({
      type: 'stack.check' as const,
      ...connectionOf('a2dpSink', context.address),
    })),
    noteStream: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'stack.stream');
      const { stream, news } = updateStream(context, event);
      enqueue.assign(stream);
      for (const report of news) enqueue.emit(report);
    }),
    setDelay: emit(({ event }) => {
      assertEvent(event, 'a2dpSink.setDelay');
      return isWithin(event.delay, 0, MAX_DELAY)
        ? callStack(event)
        : failed(event, 'invalid-argument', `The delay is 0 to ${MAX_DELAY} tenths of a ms`);
    }),
    reportDelay: emit(({ context: { address, delay } }) => ({
      type: 'a2dpSink.delay' as const,
      address,
      delay,
    })),
    refuse: emit(({ event }) => failed(event, 'not-connected', 'The device sends no sound here')),
  },
  delays: { unused: 0 },
}).createMachine({
  id: 'a2dpSink',
  context: ({ input }) => ({ address: input.address, started: false, delay: 0 }),
  initial: 'disconnected',
  states: {
    disconnected: {
      on: {
        'connection.changed': { guard: 'isUp', target: 'connected' },
        'a2dpSink.setDelay': { actions: 'refuse' },
        'a2dpSink.getDelay': { actions: 'refuse' },
      },
      after: { unused: 'gone' },
    },
    connected: {
      entry: 'askForStream',
      on: {
        'stack.stream': { guard: 'isOurs', actions: 'noteStream' },
        'connection.closed': { guard: 'isOurs', target: 'gone' },
        'a2dpSink.setDelay': { actions: 'setDelay' },
        'a2dpSink.getDelay': { actions: 'reportDelay' },
      },
      initial: 'suspended',
      states: {
        suspended: { always: { guard: 'isStarted', target: 'started' } },
        started: { always: { guard: 'isSuspended', target: 'suspended' } },
      },
    },
    gone: { type: 'final' },
  },
});
