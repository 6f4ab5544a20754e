import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import {
  decodeProtocol,
  type HandshakeResult,
  type HidMessage,
  type HidProtocol,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import { BOOT_KEYBOARD_DESCRIPTOR } from '../../../protocols/bluetooth/profiles/keys.js';
import {
  keysDown,
  parseDescriptor,
  type Usage,
} from '../../../protocols/bluetooth/profiles/report-descriptor.js';
import { requestIdOf, type WithRequestId } from '../../kernel/request-id.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionCommand,
  connectionId,
} from '../connection/events.js';
import { isAbout, isUp } from '../connection/profile-guards.js';
import type { AdapterChanged, GapCall } from '../gap/events.js';
import { type BluetoothError, done, type Failed, failed, type Outcome } from '../outcome.js';
import { UNPLUG_TIMEOUT_MS } from './hid-device.js';
import type {
  HidDescribed,
  HidHostCall,
  HidHostReport,
  HidHostRequest,
  HidProtocolChanged,
  HidReceived,
  HidSend,
} from './hid-events.js';
import { faultOfRequest } from './limits.js';

const HID_RESPONSE_TIMEOUT_MS = 5_000;

const REQUESTS = [
  'hidHost.getReport',
  'hidHost.setReport',
  'hidHost.getProtocol',
  'hidHost.setProtocol',
] as const;
export const HID_HOST_CALLS = [...REQUESTS, 'hidHost.sendData', 'hidHost.unplug'] as const;

const HANDSHAKE_ERRORS: Partial<Record<HandshakeResult, BluetoothError>> = {
  notReady: 'busy',
  invalidReportId: 'not-found',
  unsupportedRequest: 'not-implemented',
  invalidParameter: 'invalid-argument',
};

export interface HidHostContext extends WithRequestId {
  address: Address;
  enabled: boolean;
  descriptor: Uint8Array;
  protocol: HidProtocol;
  held: Usage[];
  request?: HidHostRequest;
}

function onEach<const Type extends string, const Transition>(
  types: readonly Type[],
  transition: Transition,
) {
  return Object.fromEntries(types.map((type) => [type, transition])) as Record<Type, Transition>;
}

function toDevice({ address }: HidHostContext, message: HidMessage): HidSend {
  return { type: 'hid.send', role: 'hidHost', address, channel: 'control', message };
}

function messageFor(request: HidHostRequest & WithRequestId): HidMessage {
  const { type, address: _address, requestId: _requestId, ...fields } = request;
  return { kind: type.replace('hidHost.', ''), ...fields } as HidMessage;
}

const fail = (error: BluetoothError, detail: string) =>
  ({ type: 'failRequest', params: { error, detail } }) as const;

const ASK = { target: 'awaitingResponse', actions: 'ask' } as const;

/** The car as the host of one HID device. */
export const hidHostMachine = setup({
  types: {
    input: {} as { address: Address },
    context: {} as HidHostContext,
    events: {} as
      | HidHostCall
      | HidReceived<'hidHost'>
      | HidDescribed
      | HidProtocolChanged
      | ConnectionChanged
      | ConnectionClosed
      | AdapterChanged
      | Failed,
    emitted: {} as HidHostReport | HidSend | ConnectionCommand | GapCall | Outcome,
  },
  guards: {
    isUp: ({ event }) => isUp(event, 'hidHost'),
    isOurs: ({ event }) => isAbout(event, 'hidHost'),
    isFaulty: ({ event }) => faultOfRequest(event as HidHostRequest) !== undefined,
    isOnInterrupt: ({ event }) => {
      assertEvent(event, 'hidHost.received');
      return event.channel === 'interrupt';
    },
    isUnplug: ({ event }) => {
      assertEvent(event, 'hidHost.received');
      return event.message.kind === 'control' && event.message.operation === 'unplug';
    },
    isResponse: ({ event }) => {
      assertEvent(event, 'hidHost.received');
      return ['handshake', 'data'].includes(event.message.kind);
    },
    wasNotSent: ({ context, event }) => {
      assertEvent(event, 'bluetooth.failed');
      return event.call === context.request?.type;
    },
  },
  actions: {
    noteAdapter: assign(({ event }) => {
      assertEvent(event, 'bluetooth.adapter');
      return { enabled: event.profiles.includes('hidHost') };
    }),
    noteDescriptor: assign(({ event }) => {
      assertEvent(event, 'hidHost.described');
      return { descriptor: event.info.descriptor };
    }),
    recallProtocol: assign(({ event }) => {
      assertEvent(event, 'hidHost.protocol');
      return { protocol: event.protocol };
    }),
    // The fact can outlive this actor, and the next connection starts in the report protocol.
    resetProtocol: enqueueActions(({ context: { address, protocol }, enqueue }) => {
      if (protocol === 'boot')
        enqueue.emit({ type: 'hidHost.protocol', address, protocol: 'report' });
    }),
    takeInput: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'hidHost.received');
      if (event.message.kind !== 'data') return;
      const [{ address, protocol }, { data }] = [context, event.message];
      const descriptor = protocol === 'boot' ? BOOT_KEYBOARD_DESCRIPTOR : context.descriptor;
      const held = keysDown(parseDescriptor(descriptor), data);
      const pressed = held.filter((usage) => !context.held.includes(usage));
      enqueue.assign({ held });
      enqueue.emit({ type: 'hidHost.input', address, protocol, data, pressed });
    }),
    sendData: emit(({ context, event }) => {
      assertEvent(event, 'hidHost.sendData');
      const send = toDevice(context, { kind: 'data', reportType: 'output', data: event.data });
      return {
        ...send,
        channel: 'interrupt' as const,
        call: event.type,
        ...requestIdOf(event),
        endsCall: true,
      };
    }),
    ask: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, [...REQUESTS]);
      enqueue.assign({ request: event });
      enqueue.emit({
        ...toDevice(context, messageFor(event)),
        call: event.type,
        ...requestIdOf(event),
      });
    }),
    takeResponse: enqueueActions(({ context: { address, request }, event, enqueue }) => {
      assertEvent(event, 'hidHost.received');
      if (!request) return;
      const { message } = event;
      const result = message.kind === 'handshake' ? message.result : undefined;
      const data = message.kind === 'data' ? message.data : undefined;
      const noteProtocol = (protocol: HidProtocol): void => {
        enqueue.assign({ protocol });
        enqueue.emit({ type: 'hidHost.protocol', address, protocol });
      };
      if (request.type === 'hidHost.getReport' && data) {
        enqueue.emit({ type: 'hidHost.report', address, data });
      } else if (request.type === 'hidHost.getProtocol' && data?.[0] !== undefined) {
        noteProtocol(decodeProtocol(data[0]));
      } else if (request.type === 'hidHost.setProtocol' && result === 'successful') {
        noteProtocol(request.protocol);
      } else if (request.type !== 'hidHost.setReport' || result !== 'successful') {
        const error = HANDSHAKE_ERRORS[result ?? 'unknown'] ?? 'failed';
        return enqueue.emit(failed(request, error, `${address} answered with ${result ?? 'data'}`));
      }
      enqueue.emit(done(request));
    }),
    failRequest: enqueueActions(
      ({ context: { request }, enqueue }, why: { error: BluetoothError; detail: string }) => {
        if (request) enqueue.emit(failed(request, why.error, why.detail));
      },
    ),
    dropRequest: assign({ request: undefined }),
    hangUp: emit(({ context }) => ({
      type: 'connection.close' as const,
      id: connectionId('hidHost', context.address),
    })),
    noteUnplug: assign({ requestId: ({ event }) => requestIdOf(event).requestId }),
    sendUnplug: emit(({ context }) => toDevice(context, { kind: 'control', operation: 'unplug' })),
    pullCable: enqueueActions(({ context: { address }, enqueue }) => {
      enqueue.emit({ type: 'bluetooth.forget', address });
      enqueue.emit({ type: 'hidHost.unplugged', address });
    }),
    confirmUnplug: emit(({ context: { address, requestId } }) =>
      done({ type: 'hidHost.unplug', address, requestId }),
    ),
    refuseUnconnected: emit(({ context: { address, enabled }, event }) =>
      enabled
        ? failed(event, 'not-connected', `${address} has no hidHost connection`)
        : failed(event, 'invalid-state', 'hidHost is not initialised'),
    ),
    refuseFaulty: emit(({ event }) =>
      failed(event, 'invalid-argument', faultOfRequest(event as HidHostRequest) ?? ''),
    ),
    refuseBusy: emit(({ event }) => failed(event, 'busy', 'An earlier call has not ended yet')),
  },
  delays: { response: HID_RESPONSE_TIMEOUT_MS, unplug: UNPLUG_TIMEOUT_MS },
}).createMachine({
  id: 'hidHost',
  context: ({ input: { address } }) => ({
    address,
    enabled: false,
    descriptor: new Uint8Array(),
    protocol: 'report',
    held: [],
  }),
  initial: 'disconnected',
  on: {
    'hidHost.described': { actions: 'noteDescriptor' },
    'hidHost.protocol': {
      description: 'A program may give it an earlier report to carry on from.',
      actions: 'recallProtocol',
    },
  },
  states: {
    disconnected: {
      on: {
        'bluetooth.adapter': { actions: 'noteAdapter' },
        'connection.changed': { guard: 'isUp', target: 'connected' },
        ...onEach(HID_HOST_CALLS, { target: 'closed', actions: 'refuseUnconnected' }),
      },
    },
    connected: {
      exit: fail('not-connected', 'The connection ended before the device answered'),
      on: {
        'connection.closed': { guard: 'isOurs', target: 'closed' },
        'hidHost.received': [
          { guard: 'isOnInterrupt', actions: 'takeInput' },
          { guard: 'isUnplug', target: 'closed', actions: ['hangUp', 'pullCable'] },
        ],
        'hidHost.sendData': { actions: 'sendData' },
        'hidHost.unplug': 'unplugging',
      },
      initial: 'idle',
      states: {
        idle: {
          entry: 'dropRequest',
          on: {
            ...onEach(REQUESTS, [{ guard: 'isFaulty', actions: 'refuseFaulty' }, ASK]),
            'hidHost.getProtocol': ASK,
          },
        },
        awaitingResponse: {
          description:
            'A late answer would pass for that of the next request, so silence ends the connection.',
          on: {
            'hidHost.received': {
              guard: and(['isResponse', not('isOnInterrupt')]),
              target: 'idle',
              actions: 'takeResponse',
            },
            'bluetooth.failed': { guard: 'wasNotSent', target: 'idle' },
            ...onEach(REQUESTS, { actions: 'refuseBusy' }),
          },
          after: {
            response: {
              target: 'idle',
              actions: [fail('timeout', 'The device did not answer'), 'hangUp'],
            },
          },
        },
      },
    },
    unplugging: {
      entry: ['noteUnplug', 'sendUnplug'],
      exit: ['pullCable', 'confirmUnplug'],
      on: {
        'connection.closed': { guard: 'isOurs', target: 'closed' },
        ...onEach(HID_HOST_CALLS, { actions: 'refuseBusy' }),
      },
      after: { unplug: { target: 'closed', actions: 'hangUp' } },
    },
    closed: { type: 'final', entry: 'resetProtocol' },
  },
});
