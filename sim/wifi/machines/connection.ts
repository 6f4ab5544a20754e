import { assertEvent, assign, emit, setup } from 'xstate';

import { Reason } from '../../../protocols/wifi/management.js';
import type { LeaveCause } from '../station-events.js';
import { BEACON_INTERVAL_MS } from './access-point.js';

const SCAN_MS = 120;
const ANSWER_WAIT_MS = 500;
const HANDSHAKE_WAIT_MS = 3_000;
const ADDRESS_WAIT_MS = 1_000;
const MAX_ADDRESS_REQUESTS = 4;
const MISSED_BEACONS = 8;

export type ConnectionEvent =
  | { type: 'connection.scan' }
  | { type: 'connection.join'; ssid: string }
  | { type: 'connection.leave' }
  | { type: 'connection.found' }
  | { type: 'connection.authenticated' }
  | { type: 'connection.associated' }
  | { type: 'connection.refused'; code: number }
  | { type: 'connection.opened' }
  | { type: 'connection.addressed' }
  | { type: 'connection.beacon' }
  | { type: 'connection.deauthenticated'; code: number };

export type Step =
  | 'probe'
  | 'reportScan'
  | 'search'
  | 'choose'
  | 'authenticate'
  | 'associate'
  | 'reportOpen'
  | 'requestAddress';

export type ConnectionOutput =
  | { type: 'connection.step'; step: Step }
  | { type: 'connection.ended'; cause: LeaveCause; reasonCode: number };

function reasonCodeOf(event: ConnectionEvent): number {
  switch (event.type) {
    case 'connection.refused':
    case 'connection.deauthenticated':
      return event.code;
    case 'connection.leave':
      return Reason.leaving;
    default:
      return 0;
  }
}

const step = (name: Step) => ({ type: 'step', params: name }) as const;
const end = (cause: LeaveCause) =>
  ({ target: '#idle', actions: { type: 'reportEnd', params: cause } }) as const;

/** A station's way into a network. It makes one attempt; whether to try again is its owner's choice. */
export const simConnectionMachine = setup({
  types: {
    context: {} as { ssid: string | null; addressRequests: number },
    events: {} as ConnectionEvent,
    emitted: {} as ConnectionOutput,
  },
  actions: {
    step: emit((_, name: Step) => ({
      type: 'connection.step' as const,
      step: name,
    })),
    reportEnd: emit(({ event }, cause: LeaveCause) => ({
      type: 'connection.ended' as const,
      cause,
      reasonCode: reasonCodeOf(event),
    })),
    aim: assign((_, ssid: string) => ({ ssid, addressRequests: 0 })),
    countAddressRequest: assign({ addressRequests: ({ context }) => context.addressRequests + 1 }),
  },
  guards: {
    mayAskAgain: ({ context }) => context.addressRequests < MAX_ADDRESS_REQUESTS,
    handshakeTimedOut: ({ event }) => {
      assertEvent(event, 'connection.deauthenticated');
      return event.code === Reason.handshakeTimeout;
    },
  },
  delays: {
    scan: SCAN_MS,
    atOnce: 0,
    answerWait: ANSWER_WAIT_MS,
    handshakeWait: HANDSHAKE_WAIT_MS,
    addressWait: ADDRESS_WAIT_MS,
    beaconLoss: MISSED_BEACONS * BEACON_INTERVAL_MS,
  },
}).createMachine({
  id: 'simConnection',
  context: { ssid: null, addressRequests: 0 },
  type: 'parallel',
  states: {
    scanner: {
      initial: 'resting',
      states: {
        resting: { on: { 'connection.scan': 'listening' } },
        listening: {
          entry: step('probe'),
          on: { 'connection.scan': { target: 'listening', reenter: true } },
          after: { scan: { target: 'resting', actions: step('reportScan') } },
        },
      },
    },
    link: {
      initial: 'idle',
      states: {
        idle: {
          id: 'idle',
          on: {
            'connection.join': {
              target: 'active',
              actions: { type: 'aim', params: ({ event }) => event.ssid },
            },
          },
        },
        active: {
          initial: 'searching',
          on: {
            'connection.leave': end('left'),
            'connection.refused': end('refused'),
            'connection.deauthenticated': end('deauthenticated'),
          },
          states: {
            searching: { entry: step('search'), after: { scan: 'choosing' } },
            choosing: {
              entry: step('choose'),
              on: { 'connection.found': 'authenticating' },
              after: { atOnce: end('not-found') },
            },
            authenticating: {
              entry: step('authenticate'),
              on: { 'connection.authenticated': 'associating' },
              after: { answerWait: end('not-found') },
            },
            associating: {
              entry: step('associate'),
              on: { 'connection.associated': 'handshaking', 'connection.opened': 'connected' },
              after: { answerWait: end('not-found') },
            },
            handshaking: {
              description: 'A wrong password shows only here: message 3 never comes.',
              on: {
                'connection.opened': 'connected',
                'connection.deauthenticated': {
                  guard: 'handshakeTimedOut',
                  ...end('wrong-password'),
                },
              },
              after: { handshakeWait: end('wrong-password') },
            },
            connected: {
              entry: step('reportOpen'),
              initial: 'addressing',
              states: {
                addressing: {
                  entry: ['countAddressRequest', step('requestAddress')],
                  on: { 'connection.addressed': 'online' },
                  after: {
                    addressWait: [
                      { guard: 'mayAskAgain', target: 'addressing', reenter: true },
                      end('no-address'),
                    ],
                  },
                },
                online: {
                  on: { 'connection.beacon': { target: 'online', reenter: true } },
                  after: { beaconLoss: end('beacon-lost') },
                },
              },
            },
          },
        },
      },
    },
  },
});
