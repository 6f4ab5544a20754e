import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import type {
  HidMessage,
  ReportRequest,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import { hasBootProtocol } from '../../../protocols/bluetooth/profiles/records.js';
import { requestIdOf, type WithRequestId } from '../../kernel/request-id.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionCommand,
  connectionId,
} from '../connection/events.js';
import { isUp } from '../connection/profile-guards.js';
import type { GapCall } from '../gap/events.js';
import { type BluetoothError, done, failed, type Outcome } from '../outcome.js';
import type { ServerChanged, ServerClosed, ServerId } from './events.js';
import {
  appAnswer,
  type DeviceSettings,
  handshake,
  isForApp,
  isInputReport,
  ownAnswer,
} from './hid-device-answers.js';
import type {
  HidDeviceCall,
  HidDeviceChanged,
  HidDeviceReport,
  HidReceived,
  HidSend,
} from './hid-events.js';

/** Hosts give up on a request after about 5 s. */
const APP_RESPONSE_MS = 3_000;
/** The side that gets an unplug is the one to disconnect, and has this long. */
export const UNPLUG_TIMEOUT_MS = 5_000;

export interface HidDeviceContext extends DeviceSettings, WithRequestId {
  server?: ServerId;
  host?: Address;
  cable?: Address;
  request?: ReportRequest;
}

function toHost({ host = '' }: HidDeviceContext, message: HidMessage): HidSend {
  return { type: 'hid.send', role: 'hidDevice', address: host, channel: 'control', message };
}

const refuse = (error: BluetoothError, detail: string) =>
  ({ actions: { type: 'refuse', params: { error, detail } } }) as const;
const UNREGISTERED = refuse('invalid-state', 'No HID application is registered');
const NO_HOST = refuse('not-connected', 'No HID host is connected');

/** The car as a HID device, for one host at a time. Its server is its registration. */
export const hidDeviceMachine = setup({
  types: {
    context: {} as HidDeviceContext,
    events: {} as
      | HidDeviceCall
      | HidReceived<'hidDevice'>
      | HidDeviceChanged
      | ServerChanged
      | ServerClosed
      | ConnectionChanged
      | ConnectionClosed,
    emitted: {} as HidDeviceReport | HidSend | ConnectionCommand | GapCall | Outcome,
  },
  guards: {
    isRegistration: ({ event }) => {
      assertEvent(event, 'server.changed');
      return event.offer.profile === 'hidDevice';
    },
    isOurServer: ({ context, event }) => {
      assertEvent(event, 'server.closed');
      return event.server === context.server;
    },
    isHostUp: ({ event }) => isUp(event, 'hidDevice'),
    isOurHost: ({ context, event }) => {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      return event.id === connectionId('hidDevice', context.host ?? '');
    },
    isFromHost: ({ context, event }) => {
      assertEvent(event, 'hidDevice.received');
      return event.address === context.host;
    },
    hasCable: ({ context }) => context.cable !== undefined,
    isCabledElsewhere: ({ context: { cable }, event }) => {
      assertEvent(event, ['hidDevice.connect', 'connection.changed']);
      return cable !== undefined && event.address !== cable;
    },
    isOnInterrupt: ({ event }) => {
      assertEvent(event, 'hidDevice.received');
      return event.channel === 'interrupt';
    },
    isControl: ({ event }) => {
      assertEvent(event, 'hidDevice.received');
      return event.message.kind === 'control';
    },
    isUnplug: ({ event }) => {
      assertEvent(event, 'hidDevice.received');
      return event.message.kind === 'control' && event.message.operation === 'unplug';
    },
    isForApp: ({ context, event }) => {
      assertEvent(event, 'hidDevice.received');
      return isForApp(context, event.message);
    },
    isInputReport: ({ context, event }) => {
      assertEvent(event, 'hidDevice.sendReport');
      return isInputReport(context, event.data);
    },
    fitsRequest: ({ context: { request }, event }) => {
      assertEvent(event, 'hidDevice.respond');
      return !!request && !!appAnswer(request, event.response);
    },
  },
  actions: {
    register: assign(({ event }) => {
      assertEvent(event, 'server.changed');
      return 'app' in event.offer ? { server: event.server, app: event.offer.app } : {};
    }),
    recall: assign(({ event }) => {
      assertEvent(event, 'hidDevice.changed');
      return { cable: event.cable, protocol: event.protocol, idleRate: event.idleRate };
    }),
    report: emit(({ context: { host, cable, protocol, idleRate } }) => ({
      type: 'hidDevice.changed' as const,
      host,
      cable,
      protocol,
      idleRate,
    })),
    call: emit(({ event }) => {
      assertEvent(event, 'hidDevice.connect');
      return {
        type: 'connection.open' as const,
        id: connectionId('hidDevice', event.address),
        ...requestIdOf(event),
      };
    }),
    turnAway: emit(({ event }) => {
      assertEvent(event, 'connection.changed');
      return { type: 'connection.close' as const, id: event.id };
    }),
    takeHost: assign(({ context, event }) => {
      assertEvent(event, 'connection.changed');
      const cable = context.app.virtualCable === false ? undefined : event.address;
      return { host: event.address, cable };
    }),
    dropHost: assign({ host: undefined, protocol: 'report', idleRate: 0 }),
    hangUp: emit(({ context: { host = '' } }) => ({
      type: 'connection.close' as const,
      id: connectionId('hidDevice', host),
    })),
    noteUnplug: assign({ requestId: ({ event }) => requestIdOf(event).requestId }),
    sendUnplug: emit(({ context }) => toHost(context, { kind: 'control', operation: 'unplug' })),
    // Without a cable the bond stays: it may carry the same phone's music.
    pullCable: enqueueActions(({ context: { cable }, enqueue }) => {
      if (cable === undefined) return;
      enqueue.assign({ cable: undefined });
      enqueue.emit({ type: 'bluetooth.forget', address: cable });
      enqueue.emit({ type: 'hidDevice.unplugged', address: cable });
    }),
    confirmUnplug: emit(({ context: { requestId } }) =>
      done({ type: 'hidDevice.unplug', requestId }),
    ),
    sendReport: emit(({ context, event }) => {
      assertEvent(event, 'hidDevice.sendReport');
      const send = toHost(context, { kind: 'data', reportType: 'input', data: event.data });
      return {
        ...send,
        channel: 'interrupt' as const,
        call: event.type,
        ...requestIdOf(event),
        endsCall: true,
      };
    }),
    passOn: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'hidDevice.received');
      const { message } = event;
      if (message.kind === 'data') enqueue.emit({ type: 'hidDevice.output', data: message.data });
      if (message.kind === 'control') {
        enqueue.emit({ type: 'hidDevice.control', operation: message.operation });
      }
    }),
    answer: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'hidDevice.received');
      const { message } = event;
      const answer = ownAnswer(context, message);
      if (answer) enqueue.emit(toHost(context, answer));
      if (message.kind === 'setIdle') enqueue.assign({ idleRate: message.rate });
      if (message.kind === 'setProtocol' && hasBootProtocol(context.app)) {
        enqueue.assign({ protocol: message.protocol });
      }
    }),
    askApp: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'hidDevice.received');
      if (!isForApp(context, event.message)) return;
      enqueue.assign({ request: event.message });
      enqueue.emit({ type: 'hidDevice.request', request: event.message });
    }),
    respond: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'hidDevice.respond');
      const answer = context.request && appAnswer(context.request, event.response);
      if (answer)
        enqueue.emit({
          ...toHost(context, answer),
          call: event.type,
          ...requestIdOf(event),
          endsCall: true,
        });
    }),
    dropRequest: assign({ request: undefined }),
    sayNotReady: emit(({ context }) => toHost(context, handshake('notReady'))),
    refuse: emit(({ event }, why: { error: BluetoothError; detail: string }) =>
      failed(event, why.error, why.detail),
    ),
  },
  delays: { response: APP_RESPONSE_MS, unplug: UNPLUG_TIMEOUT_MS },
}).createMachine({
  id: 'hidDevice',
  context: { app: { name: '', descriptor: new Uint8Array() }, protocol: 'report', idleRate: 0 },
  initial: 'unregistered',
  on: {
    'hidDevice.changed': {
      description: 'A program may give it an earlier report to carry on from.',
      actions: ['recall', 'report'],
    },
    'connection.changed': { guard: and(['isHostUp', not('isOurHost')]), actions: 'turnAway' },
  },
  states: {
    unregistered: {
      on: {
        'server.changed': { guard: 'isRegistration', target: 'registered', actions: 'register' },
        'hidDevice.connect': UNREGISTERED,
        'hidDevice.sendReport': UNREGISTERED,
        'hidDevice.respond': UNREGISTERED,
        'hidDevice.unplug': UNREGISTERED,
      },
    },
    registered: {
      on: {
        'server.closed': {
          guard: 'isOurServer',
          target: 'unregistered',
          actions: ['dropHost', 'report'],
        },
        'hidDevice.connect': refuse('already-connected', 'A HID host is connected already'),
        'hidDevice.sendReport': NO_HOST,
        'hidDevice.respond': NO_HOST,
        'hidDevice.unplug': NO_HOST,
      },
      initial: 'disconnected',
      states: {
        disconnected: {
          entry: ['dropHost', 'report'],
          on: {
            'hidDevice.connect': [
              {
                guard: 'isCabledElsewhere',
                ...refuse('rejected', 'Unplug the virtual cable first'),
              },
              { actions: 'call' },
            ],
            'connection.changed': {
              guard: and(['isHostUp', not('isCabledElsewhere')]),
              target: 'connected',
              actions: ['takeHost', 'report'],
            },
            'hidDevice.unplug': {
              guard: 'hasCable',
              actions: ['noteUnplug', 'pullCable', 'report', 'confirmUnplug'],
            },
          },
        },
        connected: {
          on: {
            'connection.closed': { guard: 'isOurHost', target: 'disconnected' },
            'hidDevice.sendReport': [
              { guard: 'isInputReport', actions: 'sendReport' },
              refuse('invalid-argument', 'The present protocol has no such input report'),
            ],
            'hidDevice.respond': refuse('invalid-state', 'The host has asked nothing'),
            'hidDevice.unplug': 'unplugging',
            'hidDevice.received': [
              { guard: not('isFromHost') },
              { guard: 'isOnInterrupt', actions: 'passOn' },
              { guard: 'isUnplug', target: 'disconnected', actions: ['hangUp', 'pullCable'] },
              { guard: 'isControl', actions: 'passOn' },
              { guard: 'isForApp', target: '.askingApp', actions: 'askApp' },
              { actions: ['answer', 'report'] },
            ],
          },
          initial: 'idle',
          states: {
            idle: { entry: 'dropRequest' },
            askingApp: {
              description: 'A host may have one request open, so a further one finds it not ready.',
              on: {
                'hidDevice.received': {
                  guard: and(['isFromHost', not('isOnInterrupt'), not('isControl')]),
                  actions: 'sayNotReady',
                },
                'hidDevice.respond': [
                  { guard: 'fitsRequest', target: 'idle', actions: 'respond' },
                  refuse(
                    'invalid-argument',
                    'Answer getReport with a report or an error, and setReport with a handshake',
                  ),
                ],
              },
              after: { response: { target: 'idle', actions: 'sayNotReady' } },
            },
          },
        },
        unplugging: {
          entry: ['noteUnplug', 'sendUnplug'],
          exit: ['pullCable', 'confirmUnplug'],
          on: { 'connection.closed': { guard: 'isOurHost', target: 'disconnected' } },
          after: { unplug: { target: 'disconnected', actions: 'hangUp' } },
        },
      },
    },
  },
});
