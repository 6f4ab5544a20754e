import { assign, emit, setup } from 'xstate';

import type { MqttMessage } from '../../protocols/mqtt/topics.js';
import { type BackOff, backOffDelay } from '../kernel/back-off.js';
import { type Notice, notice } from '../kernel/events.js';
import type { BrokerCommand, BrokerEvent, Publish } from './events.js';

const MAX_BUFFERED_MESSAGES = 100;
const CONNECT_LIMIT_MS = 20_000;
const RECONNECT_BACK_OFF: BackOff = { firstMs: 1_000, longestMs: 60_000 };

interface LinkContext {
  failures: number;
  buffer: MqttMessage[];
  counters: { droppedMessages: number };
}

function withMessage(
  { buffer, counters }: LinkContext,
  { topic, payload, retain }: MqttMessage,
): Partial<LinkContext> {
  // A retained message is a state: hours later, only the latest is worth sending.
  const kept = buffer.filter((old) => !(retain && old.retain && old.topic === topic));
  kept.push({ topic, payload, retain });
  if (kept.length <= MAX_BUFFERED_MESSAGES) return { buffer: kept };
  return { buffer: kept.slice(1), counters: { droppedMessages: counters.droppedMessages + 1 } };
}

/** The connection to the broker. A car is out of reach most of the time, so that is no fault. */
export const mqttLinkMachine = setup({
  types: {
    context: {} as LinkContext,
    events: {} as Publish | Exclude<BrokerEvent, { type: 'mqtt.received' }>,
    emitted: {} as BrokerCommand | Notice,
  },
  actions: {
    open: emit({ type: 'mqtt.open' }),
    buffer: assign(({ context }, message: MqttMessage) => withMessage(context, message)),
    write: emit((_, { topic, payload, retain }: MqttMessage) => ({
      type: 'mqtt.write' as const,
      messages: [{ topic, payload, retain }],
    })),
    writeBuffer: emit(({ context }) => ({ type: 'mqtt.write' as const, messages: context.buffer })),
    startAfresh: assign({ failures: 0, buffer: [] }),
    countFailure: assign({ failures: ({ context }) => context.failures + 1 }),
    reportOnline: emit(notice('info', 'Connected to the MQTT broker')),
    reportOffline: emit(({ context }, { cause }: { cause: string }) =>
      notice(context.failures === 0 ? 'warn' : 'debug', `No MQTT broker: ${cause}. Trying again.`),
    ),
  },
  delays: {
    connectLimit: CONNECT_LIMIT_MS,
    backOff: ({ context }) => backOffDelay(context.failures, RECONNECT_BACK_OFF),
  },
}).createMachine({
  id: 'mqttLink',
  context: { failures: 0, buffer: [], counters: { droppedMessages: 0 } },
  initial: 'offline',
  on: {
    'mqtt.closed': {
      target: '.offline.waiting',
      actions: { type: 'reportOffline', params: ({ event }) => event },
    },
  },
  states: {
    offline: {
      initial: 'connecting',
      on: {
        'mqtt.publish': { actions: { type: 'buffer', params: ({ event }) => event } },
        'mqtt.opened': 'online',
      },
      states: {
        connecting: {
          entry: 'open',
          after: {
            connectLimit: {
              target: 'waiting',
              actions: { type: 'reportOffline', params: { cause: 'it does not answer' } },
            },
          },
        },
        waiting: { entry: 'countFailure', after: { backOff: 'connecting' } },
      },
    },
    online: {
      entry: ['reportOnline', 'writeBuffer', 'startAfresh'],
      on: { 'mqtt.publish': { actions: { type: 'write', params: ({ event }) => event } } },
    },
  },
});
