import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { type Address, isAddress } from '../../../protocols/bluetooth/address.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import { type Notice, notice } from '../../kernel/events.js';
import { type BluetoothError, type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import type {
  AdapterChanged,
  PairingAsked,
  PairingCommand,
  PairingEnded,
  PairingPolicy,
  PairingReport,
  PairingRequest,
  PairingWindow,
} from './events.js';

export const PAIRING_TIMEOUT_MS = 60_000;

/**
 * A car has no keyboard, so the open window is the owner's consent. It still claims a display:
 * with `noInputNoOutput`, Linux accepts a pairing without asking anybody.
 */
const USUAL_POLICY: PairingPolicy = {
  capability: 'displayYesNo',
  confirm: 'accept',
  pin: new Secret('0000'),
};

type InputEvent =
  PairingCommand | PairingAsked | PairingEnded | PairingWindow | AdapterChanged | Failed;

function errorIn(event: InputEvent): BluetoothError | undefined {
  assertEvent(event, ['stack.paired', 'bluetooth.failed']);
  return event.error;
}

/** One pairing at a time, begun by either side. */
export const pairingMachine = setup({
  types: {
    context: {} as {
      policy: PairingPolicy;
      hasAdapter: boolean;
      windowIsOpen: boolean;
      address: Address;
      request?: PairingRequest;
      counters: { refusedPairings: number };
    },
    events: {} as InputEvent,
    emitted: {} as PairingReport | CallStack | Failed | Notice,
  },
  guards: {
    lacksAdapter: ({ context }) => !context.hasAdapter,
    isMalformed: ({ event }) => event.type === 'bluetooth.pair' && !isAddress(event.address),
    windowIsOpen: ({ context }) => context.windowIsOpen,
    isSameDevice: ({ context, event }) => {
      assertEvent(event, ['stack.asked', 'stack.paired']);
      return event.address === context.address;
    },
    succeeded: ({ event }) => event.type === 'stack.paired' && !event.error,
    couldNotBegin: ({ event }) =>
      event.type === 'bluetooth.failed' && event.call === 'gap.authenticate',
    onlyShows: ({ context }) => context.request?.kind === 'show',
    policyAnswers: ({ context: { request, policy } }) =>
      (request?.kind === 'confirm' && policy.confirm === 'accept') ||
      (request?.kind === 'pin' && policy.pin !== undefined),
    declines: ({ event }) => event.type === 'pairing.reply' && !event.accept,
    lacksCode: ({ context, event }) =>
      event.type === 'pairing.reply' && context.request?.kind !== 'confirm' && !event.code,
  },
  actions: {
    noteAdapter: assign(({ event }) => {
      assertEvent(event, 'bluetooth.adapter');
      return { hasAdapter: event.adapter !== undefined };
    }),
    noteWindow: assign(({ event }) => {
      assertEvent(event, 'pairing.window');
      return { windowIsOpen: event.open };
    }),
    setPolicy: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'pairing.setPolicy');
      const { type, ...policy } = event;
      enqueue.assign({ policy });
      enqueue.emit(callStack({ type: 'gap.setCapability', capability: policy.capability }));
    }),
    noteDevice: assign(({ event }) => {
      assertEvent(event, ['bluetooth.pair', 'stack.paired']);
      return { address: event.address };
    }),
    noteRequest: assign(({ event }) => {
      assertEvent(event, 'stack.asked');
      const { type, ...request } = event;
      return { address: request.address, request };
    }),
    dropRequest: assign({ request: undefined }),
    ask: emit(({ context: { address } }, type: 'gap.authenticate' | 'gap.cancelAuthentication') =>
      callStack({ type, address }),
    ),
    answer: emit(({ context: { address, request, policy }, event }) => {
      const fromPolicy = { accept: true, code: request?.kind === 'pin' ? policy.pin : undefined };
      const { accept, code } = event.type === 'pairing.reply' ? event : fromPolicy;
      return callStack({ type: 'gap.answer', address, accept, code });
    }),
    turnAway: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'stack.asked');
      enqueue.emit(callStack({ type: 'gap.answer', address: event.address, accept: false }));
      enqueue.emit(notice('debug', `Refused to pair with ${event.address}`));
      enqueue.assign({ counters: { refusedPairings: context.counters.refusedPairings + 1 } });
    }),
    report: emit(({ context: { request } }, needsReply: boolean) => ({
      type: 'pairing.progress' as const,
      request,
      needsReply,
    })),
    finish: enqueueActions(
      ({ context: { address }, event, enqueue }, given: BluetoothError | null) => {
        const error = given ?? errorIn(event);
        enqueue.emit({ type: 'pairing.finished', address, ...(error && { error }) });
        enqueue.emit(
          error
            ? notice('warn', `Pairing with ${address} failed (${error}); try again`)
            : notice('info', `Paired with ${address}`),
        );
      },
    ),
    refuse: emit(({ event }, [error, detail]: [BluetoothError, string]) =>
      failed(event, error, detail),
    ),
  },
  delays: { pairing: PAIRING_TIMEOUT_MS },
}).createMachine({
  id: 'pairing',
  context: {
    policy: USUAL_POLICY,
    hasAdapter: false,
    windowIsOpen: false,
    address: '',
    counters: { refusedPairings: 0 },
  },
  meta: { ownerEvents: ['bluetooth.pair', 'pairing.reply'] },
  initial: 'idle',
  on: {
    'bluetooth.adapter': { actions: 'noteAdapter' },
    'pairing.window': { actions: 'noteWindow' },
    'pairing.setPolicy': { actions: 'setPolicy' },
    'stack.asked': { actions: 'turnAway' },
    'pairing.reply': {
      actions: { type: 'refuse', params: ['invalid-state', 'Nobody waits for a reply'] },
    },
  },
  states: {
    idle: {
      entry: ['dropRequest', { type: 'report', params: false }],
      on: {
        'bluetooth.pair': [
          {
            guard: 'lacksAdapter',
            actions: { type: 'refuse', params: ['invalid-state', 'There is no adapter'] },
          },
          {
            guard: 'isMalformed',
            actions: { type: 'refuse', params: ['invalid-argument', 'That is not an address'] },
          },
          {
            target: 'pairing',
            actions: ['noteDevice', { type: 'ask', params: 'gap.authenticate' }],
          },
        ],
        'stack.asked': {
          guard: 'windowIsOpen',
          target: 'pairing.deciding',
          actions: 'noteRequest',
        },
        'stack.paired': {
          description: 'Some pairings ask no question.',
          guard: 'succeeded',
          actions: ['noteDevice', { type: 'finish', params: null }],
        },
      },
    },
    pairing: {
      always: {
        guard: 'lacksAdapter',
        target: 'idle',
        actions: { type: 'finish', params: 'invalid-state' },
      },
      on: {
        'stack.asked': { guard: 'isSameDevice', target: '.deciding', actions: 'noteRequest' },
        'stack.paired': {
          guard: 'isSameDevice',
          target: 'idle',
          actions: { type: 'finish', params: null },
        },
        'bluetooth.failed': {
          guard: 'couldNotBegin',
          target: 'idle',
          actions: { type: 'finish', params: null },
        },
        'bluetooth.pair': {
          actions: { type: 'refuse', params: ['busy', 'A pairing is under way'] },
        },
      },
      after: {
        pairing: {
          target: 'idle',
          actions: [
            { type: 'ask', params: 'gap.cancelAuthentication' },
            { type: 'finish', params: 'timeout' },
          ],
        },
      },
      initial: 'exchanging',
      states: {
        exchanging: { entry: { type: 'report', params: false } },
        deciding: {
          always: [
            { guard: 'onlyShows', target: 'exchanging' },
            { guard: 'policyAnswers', target: 'exchanging', actions: 'answer' },
            { target: 'awaitingReply' },
          ],
        },
        awaitingReply: {
          entry: { type: 'report', params: true },
          on: {
            'pairing.reply': [
              {
                guard: 'declines',
                target: '#pairing.idle',
                actions: ['answer', { type: 'finish', params: 'rejected' }],
              },
              {
                guard: 'lacksCode',
                actions: { type: 'refuse', params: ['invalid-argument', 'A code is needed'] },
              },
              { target: 'exchanging', actions: 'answer' },
            ],
          },
        },
      },
    },
  },
});
