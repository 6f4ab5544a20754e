import { assertEvent, emit, enqueueActions, setup } from 'xstate';

import type { NetworkCommand, NetworkEvent } from '../../machines/module/ports.js';
import {
  type HttpCommand,
  httpMessages,
  readHttpRequest,
} from '../../protocols/module/http-exchange.js';
import { type Answer, type Chip, done, type Order } from './events.js';

type InputEvent =
  | Order<HttpCommand['name']>
  | Chip<'reset'>
  | Extract<NetworkEvent, { type: 'net.fetched' | 'net.failed' }>;

const handleOf = ({ requests }: { requests: number }): string => `http${requests}`;

const starting = [
  { guard: 'isWellFormed', target: 'fetching', actions: 'fetch' },
  { actions: { type: 'answer', params: { refusal: 'the lengths do not add up' } } },
] as const;

/** The module's HTTP client. */
export const simModuleHttpMachine = setup({
  types: {
    context: {} as { requests: number; command: HttpCommand | undefined },
    events: {} as InputEvent,
    emitted: {} as Chip<'done'> | NetworkCommand,
  },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    fetch: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, ['chip.HTTPSTART', 'chip.HTTPPOST', 'chip.HTTPGET', 'chip.HTTPHEAD']);
      const request = readHttpRequest(event.call, event.data);
      const next = { requests: context.requests + 1, command: event.call };
      enqueue.assign(next);
      if (request) enqueue.emit({ type: 'net.fetch', handle: handleOf(next), request });
    }),
    report: enqueueActions(({ context: { command }, event, enqueue }) => {
      assertEvent(event, 'net.fetched');
      if (!command) return;
      const { ok, messages } = httpMessages(command, event.answer);
      enqueue.emit(
        done({
          messages,
          refusal: ok ? undefined : `the server answered with status ${event.answer.status}`,
        }),
      );
    }),
    hangUp: emit(({ context }) => ({ type: 'net.close' as const, handle: handleOf(context) })),
  },
  guards: {
    isWellFormed: ({ event }) => {
      assertEvent(event, ['chip.HTTPSTART', 'chip.HTTPPOST']);
      return readHttpRequest(event.call, event.data) !== undefined;
    },
    isAwaited: ({ context, event }) => {
      assertEvent(event, ['net.fetched', 'net.failed']);
      return event.handle === handleOf(context);
    },
  },
  delays: { answer: 30_000 },
}).createMachine({
  id: 'simModuleHttp',
  context: { requests: 0, command: undefined },
  initial: 'idle',
  states: {
    idle: {
      on: {
        'chip.HTTPSTART': starting,
        'chip.HTTPPOST': starting,
        'chip.HTTPGET': { target: 'fetching', actions: 'fetch' },
        'chip.HTTPHEAD': { target: 'fetching', actions: 'fetch' },
      },
    },
    fetching: {
      exit: 'hangUp',
      on: {
        'net.fetched': { guard: 'isAwaited', target: 'idle', actions: 'report' },
        'net.failed': {
          guard: 'isAwaited',
          target: 'idle',
          actions: { type: 'answer', params: ({ event }) => ({ refusal: event.cause }) },
        },
        'chip.reset': 'idle',
      },
      after: {
        answer: {
          target: 'idle',
          actions: { type: 'answer', params: { refusal: 'the server did not answer' } },
        },
      },
    },
  },
});
