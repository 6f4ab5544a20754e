import { assertEvent, emit, enqueueActions, setup } from 'xstate';

import type { NetworkCommand, NetworkEvent } from '../../machines/module/ports.js';
import { type Answer, type Chip, done, type Order } from './events.js';

type InputEvent =
  | Order<'MQTTCLIENT' | 'MQTTSEND'>
  | Chip<'reset'>
  | Extract<
      NetworkEvent,
      { type: `net.${'mqttConnected' | 'mqttMessage' | 'sent' | 'failed' | 'ended'}` }
    >;

const handleOf = ({ sessions }: { sessions: number }): string => `mqtt${sessions}`;

const failing = {
  'net.failed': { guard: 'isAwaited', target: '#simModuleMqtt.off', actions: 'passOnFailure' },
} as const;

const timingOut = {
  broker: {
    target: '#simModuleMqtt.off',
    actions: { type: 'answer', params: { refusal: 'the broker did not answer' } },
  },
} as const;

/** The module's one MQTT client. A second `AT+MQTTCLIENT` replaces the first. */
export const simModuleMqttMachine = setup({
  types: {
    context: {} as { sessions: number },
    events: {} as InputEvent,
    emitted: {} as Chip<'done' | 'tell'> | NetworkCommand,
  },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    passOnFailure: emit(({ event }) =>
      done({ refusal: event.type === 'net.failed' ? event.cause : 'the broker hung up' }),
    ),
    connect: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'chip.MQTTCLIENT');
      const { name, ...login } = event.call;
      const next = { sessions: context.sessions + 1 };
      enqueue.assign(next);
      enqueue.emit({ type: 'net.mqttConnect', handle: handleOf(next), login });
    }),
    publish: emit(({ context, event }) => {
      assertEvent(event, 'chip.MQTTSEND');
      const { topic, message } = event.call;
      return { type: 'net.mqttPublish' as const, handle: handleOf(context), topic, message };
    }),
    // No line is documented for a subscribed message, so only the control channel carries it.
    passOnMessage: emit(({ event }) => {
      assertEvent(event, 'net.mqttMessage');
      const { topic, data } = event;
      return {
        type: 'chip.tell' as const,
        event: { type: 'module.mqttMessage' as const, topic, data },
      };
    }),
    hangUp: emit(({ context }) => ({ type: 'net.close' as const, handle: handleOf(context) })),
  },
  guards: {
    isAwaited: ({ context, event }) => {
      assertEvent(event, ['net.mqttConnected', 'net.sent', 'net.ended', 'net.failed']);
      return event.handle === handleOf(context);
    },
    isPlainTopic: ({ event }) => {
      assertEvent(event, 'chip.MQTTSEND');
      return !/[+#]/.test(event.call.topic);
    },
  },
  delays: { broker: 10_000 },
}).createMachine({
  id: 'simModuleMqtt',
  context: { sessions: 0 },
  on: {
    'chip.MQTTCLIENT': { target: '.session', actions: 'connect' },
    'chip.reset': '.off',
  },
  initial: 'off',
  states: {
    off: {
      on: {
        'chip.MQTTSEND': {
          actions: {
            type: 'answer',
            params: { refusal: 'no broker is connected; send AT+MQTTCLIENT first' },
          },
        },
      },
    },
    session: {
      exit: 'hangUp',
      on: { 'net.mqttMessage': { actions: 'passOnMessage' } },
      initial: 'connecting',
      states: {
        connecting: {
          on: {
            'net.mqttConnected': {
              guard: 'isAwaited',
              target: 'connected',
              actions: { type: 'answer', params: {} },
            },
            ...failing,
          },
          after: timingOut,
        },
        connected: {
          on: {
            'chip.MQTTSEND': [
              { guard: 'isPlainTopic', target: 'publishing', actions: 'publish' },
              {
                actions: {
                  type: 'answer',
                  params: { refusal: 'a topic to publish to has no + or #' },
                },
              },
            ],
            'net.ended': { guard: 'isAwaited', target: '#simModuleMqtt.off' },
          },
        },
        publishing: {
          on: {
            'net.sent': {
              guard: 'isAwaited',
              target: 'connected',
              actions: { type: 'answer', params: {} },
            },
            'net.ended': failing['net.failed'],
            ...failing,
          },
          after: timingOut,
        },
      },
    },
  },
});
