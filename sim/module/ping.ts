import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { actorTime } from '../../machines/kernel/actor-time.js';
import type { KeepAlive } from '../../protocols/module/calls.js';
import { reportLines } from '../../protocols/module/reports.js';
import { type Answer, type Chip, done, type Order, say } from './events.js';

const PING_INTERVAL_MS = 1_000;
/** The module counts the IP and ICMP headers in the size of a reply. */
const HEADER_BYTES = 28;
const SEQUENCES = 0xffff;
/** Beyond those of `AT+STAPING`, so that the two are never confused. */
const KEEP_ALIVE_SEQUENCE = SEQUENCES;

interface Context {
  ownAddress: string | undefined;
  target: { address: string; count: number; size: number };
  sent: number;
  received: number;
  sentAt: number;
  keepAlive: KeepAlive | undefined;
  keepAlivesAnswered: number;
}

type InputEvent =
  Order<'STAPING' | 'STAPINGSTOP' | 'setKeepAlive'> | Chip<'reset' | 'station' | 'radio.pong'>;

const isOwn = (address: string, { ownAddress }: Context): boolean =>
  address.startsWith('127.') || address === ownAddress;

/** Pings for `AT+STAPING`, and for keep-alive. They cross the simulated air, never a real network. */
export const simModulePingMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Chip<'done' | 'say' | 'radio.ping'>,
  },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    note: assign((_, change: Partial<Context>) => change),
    begin: assign(({ event }) => {
      assertEvent(event, 'chip.STAPING');
      const { address, count = 4, size = 32 } = event.call;
      return { target: { address, count, size }, sent: 0, received: 0 };
    }),
    send: enqueueActions(({ context, self, enqueue }) => {
      const { address, size } = context.target;
      const sequence = context.sent % SEQUENCES;
      enqueue.assign({ sent: context.sent + 1, sentAt: actorTime(self) });
      if (!isOwn(address, context))
        enqueue.emit({ type: 'chip.radio.ping', address, sequence, size });
      else
        enqueue.raise({ type: 'chip.radio.pong', from: address, sequence, ttl: 255 }, { delay: 1 });
    }),
    reportReply: enqueueActions(({ context, event, self, enqueue }) => {
      assertEvent(event, 'chip.radio.pong');
      const ticks = Math.round(actorTime(self) - context.sentAt);
      const bytes = context.target.size + HEADER_BYTES;
      enqueue.assign({ received: context.received + 1 });
      enqueue.emit(say(reportLines.pingReply({ ...event, bytes, ticks })));
    }),
    reportEnd: emit(({ context }) => say(reportLines.pingEnded(context.sent, context.received))),
    confirmStop: emit(({ context }) =>
      done({ after: reportLines.pingEnded(context.sent, context.received) }),
    ),
    sendKeepAlive: enqueueActions(({ context: { keepAlive }, enqueue }) => {
      if (!keepAlive) return;
      enqueue.emit({
        type: 'chip.radio.ping',
        address: keepAlive.address,
        sequence: KEEP_ALIVE_SEQUENCE,
        size: 1,
      });
    }),
    countKeepAlive: assign({ keepAlivesAnswered: ({ context }) => context.keepAlivesAnswered + 1 }),
  },
  guards: {
    hasRoute: ({ context, event }) => {
      assertEvent(event, 'chip.STAPING');
      return context.ownAddress !== undefined || isOwn(event.call.address, context);
    },
    answersLatest: ({ context, event }) => {
      assertEvent(event, 'chip.radio.pong');
      return event.sequence === (context.sent - 1) % SEQUENCES;
    },
    answersKeepAlive: ({ event }) => {
      assertEvent(event, 'chip.radio.pong');
      return event.sequence === KEEP_ALIVE_SEQUENCE;
    },
    allAreSent: ({ context }) => context.sent >= context.target.count,
    stopsKeepAlive: ({ event }) => {
      assertEvent(event, 'chip.setKeepAlive');
      return !event.call.keepAlive;
    },
    hasSaneInterval: ({ event }) => {
      assertEvent(event, 'chip.setKeepAlive');
      return (event.call.keepAlive?.intervalMs ?? 0) >= PING_INTERVAL_MS;
    },
  },
  delays: {
    interval: PING_INTERVAL_MS,
    keepAlive: ({ context }) => context.keepAlive?.intervalMs ?? PING_INTERVAL_MS,
  },
}).createMachine({
  id: 'simModulePing',
  context: {
    ownAddress: undefined,
    target: { address: '', count: 0, size: 0 },
    sent: 0,
    received: 0,
    sentAt: 0,
    keepAlive: undefined,
    keepAlivesAnswered: 0,
  },
  on: {
    'chip.station': {
      actions: {
        type: 'note',
        params: ({ event }) => ({ ownAddress: event.station?.net.address }),
      },
    },
  },
  type: 'parallel',
  states: {
    ping: {
      initial: 'idle',
      states: {
        idle: {
          on: {
            'chip.STAPING': [
              {
                guard: 'hasRoute',
                target: 'pinging',
                actions: ['begin', { type: 'answer', params: {} }],
              },
              {
                actions: {
                  type: 'answer',
                  params: { refusal: 'the station is on no network; send AT+STASTART first' },
                },
              },
            ],
            'chip.STAPINGSTOP': { actions: { type: 'answer', params: {} } },
          },
        },
        pinging: {
          entry: 'send',
          on: {
            'chip.STAPING': {
              actions: { type: 'answer', params: { refusal: 'a ping is in progress' } },
            },
            'chip.STAPINGSTOP': { target: 'idle', actions: 'confirmStop' },
            'chip.reset': 'idle',
          },
          after: {
            interval: [
              { guard: 'allAreSent', target: 'idle', actions: 'reportEnd' },
              { target: 'pinging', reenter: true },
            ],
          },
          initial: 'unanswered',
          states: {
            unanswered: {
              on: {
                'chip.radio.pong': {
                  guard: 'answersLatest',
                  target: 'answered',
                  actions: 'reportReply',
                },
              },
            },
            answered: {
              always: {
                guard: 'allAreSent',
                target: '#simModulePing.ping.idle',
                actions: 'reportEnd',
              },
            },
          },
        },
      },
    },
    keepAlive: {
      on: {
        'chip.setKeepAlive': [
          { guard: 'stopsKeepAlive', target: '.off', actions: { type: 'answer', params: {} } },
          {
            guard: 'hasSaneInterval',
            target: '.on',
            actions: [
              { type: 'note', params: ({ event }) => ({ keepAlive: event.call.keepAlive }) },
              { type: 'answer', params: {} },
            ],
          },
          {
            actions: {
              type: 'answer',
              params: { refusal: `the interval is ${PING_INTERVAL_MS} ms at least` },
            },
          },
        ],
      },
      initial: 'off',
      states: {
        off: {},
        on: {
          on: {
            'chip.radio.pong': { guard: 'answersKeepAlive', actions: 'countKeepAlive' },
            'chip.reset': 'off',
          },
          after: { keepAlive: { target: 'on', reenter: true, actions: 'sendKeepAlive' } },
        },
      },
    },
  },
});
