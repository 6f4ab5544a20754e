import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { NetInfo, Network } from '../../protocols/module/calls.js';
import { describeReason, REASON } from '../../protocols/module/disconnect-reasons.js';
import { backOffDelay } from '../kernel/back-off.js';
import { type Notice, notice } from '../kernel/events.js';
import { type ModuleEventOf, request } from './events.js';
import { HEALTH_CHECK_MS, LOST_REQUEST_MS, RECONNECT_BACK_OFF } from './timing.js';

const OWN_ID = 'module.station';

interface Context {
  /** The network to be on. */
  network: Network | undefined;
  autoReconnect: boolean;
  /** The id of the latest request to connect. Earlier ones no longer matter. */
  attempt: string | undefined;
  failures: number;
  net: NetInfo | undefined;
  /** Why it was last disconnected. */
  reason: number | undefined;
  /** How many networks the last scan found. */
  found: number | undefined;
}

type InputEvent = ModuleEventOf<
  | `module.station.${'connecting' | 'wanted' | 'attempted' | 'disconnecting' | 'stopped'}`
  | `module.scan.${'started' | 'finished'}`
  | `module.${'link' | 'restarted' | 'status' | 'autoReconnect'}`
  | `module.${'associated' | 'addressed' | 'disconnected'}`
>;

/** Keeps the module on the network that was last asked for. */
export const moduleStationMachine = setup({
  types: {
    input: {} as { network?: Network; autoReconnect: boolean },
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as ModuleEventOf<'module.request' | 'module.station.wanted'> | Notice,
  },
  actions: {
    remember: assign(({ event }) => {
      if (event.type === 'module.station.wanted') return { network: event.network };
      if (event.type === 'module.station.connecting') return { attempt: event.id };
      if (event.type === 'module.autoReconnect') return { autoReconnect: event.enabled };
      if (event.type === 'module.addressed') return { net: event.net };
      assertEvent(event, 'module.scan.finished');
      return { found: event.found };
    }),
    noteFailure: assign(({ context, event }) => ({
      reason:
        event.type === 'module.disconnected' || event.type === 'module.station.attempted'
          ? event.reason
          : undefined,
      failures: context.failures + 1,
      net: undefined,
    })),
    noteSuccess: assign({ failures: 0, reason: undefined }),
    forgetAddress: assign({ net: undefined, failures: 0 }),
    giveUp: enqueueActions(({ enqueue }) => {
      enqueue.assign({ network: undefined });
      enqueue.emit({ type: 'module.station.wanted' });
    }),
    connect: enqueueActions(({ context: { network }, enqueue }) => {
      if (network) enqueue.emit(request(OWN_ID, { name: 'STASTART', ...network }));
    }),
    askStatus: emit(request(OWN_ID, { name: 'WIFISTATUS' })),
    askAddress: emit(request(OWN_ID, { name: 'WIFISTATUS', mode: 'STA', item: 'IP' })),
    reportJoined: emit(({ context: { network, net } }) =>
      notice('info', `Wi-Fi is on "${network?.ssid ?? ''}"${net ? ` as ${net.address}` : ''}`),
    ),
    reportFailure: emit(({ context: { network, reason, failures } }) =>
      notice(
        failures === 1 || reason === REASON.wrongPassword ? 'warn' : 'debug',
        `Wi-Fi is not on "${network?.ssid ?? ''}": ${reason === undefined ? 'the module gave no reason' : describeReason(reason)}`,
      ),
    ),
  },
  guards: {
    hasNetwork: ({ context }) => context.network !== undefined,
    namesNetwork: ({ event }) => {
      assertEvent(event, 'module.station.wanted');
      return event.network !== undefined;
    },
    isLinkReady: ({ event }) => {
      assertEvent(event, 'module.link');
      return event.state === 'ready';
    },
    isLatestSuccess: ({ context, event }) => {
      assertEvent(event, 'module.station.attempted');
      return event.id === context.attempt && event.joined;
    },
    isLatestAttempt: ({ context, event }) => {
      assertEvent(event, 'module.station.attempted');
      return event.id === context.attempt;
    },
    isOnNetwork: ({ context, event }) => {
      assertEvent(event, 'module.status');
      return context.network !== undefined && event.status.station?.ssid === context.network.ssid;
    },
    isWrongPassword: ({ context }) => context.reason === REASON.wrongPassword,
    mayReconnect: ({ context }) => context.autoReconnect && context.reason !== REASON.byApplication,
    isSwitchedOff: ({ event }) => {
      assertEvent(event, 'module.autoReconnect');
      return !event.enabled;
    },
  },
  delays: {
    backOff: ({ context }) => backOffDelay(context.failures, RECONNECT_BACK_OFF),
    healthCheck: HEALTH_CHECK_MS,
    noStatus: 10_000,
    lostRequest: LOST_REQUEST_MS,
  },
}).createMachine({
  id: 'moduleStation',
  context: ({ input }) => ({
    network: input.network,
    autoReconnect: input.autoReconnect,
    attempt: undefined,
    failures: 0,
    net: undefined,
    reason: undefined,
    found: undefined,
  }),
  type: 'parallel',
  states: {
    connection: {
      on: {
        'module.station.connecting': { target: '.connecting', actions: 'remember' },
        'module.station.disconnecting': '.disconnecting',
        'module.station.wanted': { actions: 'remember' },
        'module.autoReconnect': { actions: 'remember' },
        'module.addressed': { actions: 'remember' },
      },
      initial: 'idle',
      states: {
        idle: {
          entry: 'forgetAddress',
          on: {
            'module.link': { guard: and(['isLinkReady', 'hasNetwork']), target: 'checking' },
            'module.station.wanted': {
              guard: 'namesNetwork',
              target: 'checking',
              actions: 'remember',
            },
          },
        },
        checking: {
          description: 'The module may be on the network already, from before a restart.',
          entry: 'askStatus',
          on: {
            'module.status': [
              { guard: 'isOnNetwork', target: 'connected', actions: 'askAddress' },
              { guard: 'hasNetwork', target: 'connecting', actions: 'connect' },
              'idle',
            ],
          },
          after: {
            noStatus: [
              { guard: 'hasNetwork', target: 'connecting', actions: 'connect' },
              { target: 'idle' },
            ],
          },
        },
        connecting: {
          description: 'Only the result counts: a disconnection now may be of the network before.',
          on: {
            'module.station.attempted': [
              { guard: 'isLatestSuccess', target: 'connected' },
              { guard: 'isLatestAttempt', target: 'lost' },
            ],
          },
          after: { lostRequest: 'lost' },
          initial: 'associating',
          states: {
            associating: { on: { 'module.associated': 'addressing' } },
            addressing: {},
          },
        },
        connected: {
          entry: ['noteSuccess', 'reportJoined'],
          on: {
            'module.disconnected': 'lost',
            'module.restarted': 'lost',
            'module.status': { guard: not('isOnNetwork'), target: 'lost' },
            'module.link': [{ guard: 'isLinkReady', actions: 'askStatus' }, 'unknown'],
          },
          initial: 'watching',
          states: {
            watching: {
              after: { healthCheck: { target: 'watching', reenter: true, actions: 'askStatus' } },
            },
          },
        },
        unknown: {
          description:
            'The module is out of reach. The link keeps trying, and says when it is back.',
          entry: 'forgetAddress',
          on: { 'module.link': { guard: 'isLinkReady', target: 'checking' } },
        },
        lost: {
          entry: ['noteFailure', 'reportFailure'],
          always: [
            { guard: 'isWrongPassword', target: 'rejected', actions: 'giveUp' },
            { guard: 'mayReconnect', target: 'waiting' },
            { target: 'idle', actions: 'giveUp' },
          ],
        },
        waiting: {
          after: { backOff: { target: 'connecting', actions: 'connect' } },
          on: {
            'module.link': { guard: 'isLinkReady', target: 'checking' },
            'module.autoReconnect': {
              guard: 'isSwitchedOff',
              target: 'idle',
              actions: ['remember', 'giveUp'],
            },
          },
        },
        rejected: {
          description: 'The same password would only fail again, and may get the module banned.',
        },
        disconnecting: {
          on: { 'module.station.stopped': 'idle' },
          after: { lostRequest: 'idle' },
        },
      },
    },
    scan: {
      initial: 'idle',
      states: {
        idle: { on: { 'module.scan.started': 'scanning' } },
        scanning: {
          on: { 'module.scan.finished': { target: 'idle', actions: 'remember' } },
          after: { lostRequest: 'idle' },
        },
      },
    },
  },
});
