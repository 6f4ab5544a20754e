import { assertEvent, assign, emit, setup } from 'xstate';

import type { NetInfo } from '../../protocols/module/calls.js';
import { describeReason, REASON } from '../../protocols/module/disconnect-reasons.js';
import { reportLines } from '../../protocols/module/reports.js';
import { scanTableLines } from '../../protocols/module/scan-table.js';
import type { StationInfo } from '../../protocols/module/status-lines.js';
import { type Answer, type Chip, done, type Message, type Order, say } from './events.js';

interface Context {
  link: StationInfo | undefined;
  /** Used in place of DHCP. */
  fixed: NetInfo | undefined;
}

type InputEvent =
  | Order<'WIFISCAN' | 'STASTART' | 'STASTOP' | 'CLOSECSA' | 'setNetInfo'>
  | Chip<'reset' | `radio.${'scanned' | 'connected' | 'addressed' | 'left'}`>;
type EmittedEvent = Chip<
  'done' | 'say' | 'station' | 'channelSwitch' | `radio.${'scan' | 'join' | 'leave'}`
>;

/** The module's own reasons arise in the module, and 802.11 ones at the access point. */
const lossLines = (reason: number): string[] => [
  ...reportLines.disconnected(reason),
  ...reportLines.origin(reason >= REASON.beaconLost),
];

const failure = (reason: number): Answer => ({
  messages: lossLines(reason),
  refusal: describeReason(reason),
});

/** The module's station. It makes one attempt for each `AT+STASTART`: reconnecting is the host's job. */
export const simModuleStationMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as EmittedEvent },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    say: emit((_, messages: Message[]) => say(messages)),
    note: assign((_, change: Partial<Context>) => change),
    scan: emit((_, ssid: string | undefined) => ({ type: 'chip.radio.scan' as const, ssid })),
    join: emit(({ context: { fixed }, event }) => {
      assertEvent(event, 'chip.STASTART');
      const { ssid, password } = event.call;
      return { type: 'chip.radio.join' as const, network: { ssid, password }, fixed };
    }),
    leave: emit({ type: 'chip.radio.leave' }),
    reportOnline: emit(({ context: { link }, event }) => {
      assertEvent(event, 'chip.radio.addressed');
      return { type: 'chip.station' as const, station: link && { ...link, net: event.net } };
    }),
    reportOffline: emit({ type: 'chip.station' }),
    setChannelSwitch: emit((_, enabled: boolean) => ({
      type: 'chip.channelSwitch' as const,
      enabled,
    })),
  },
  delays: { scan: 5_000, join: 20_000, address: 10_000 },
}).createMachine({
  id: 'simModuleStation',
  context: { link: undefined, fixed: undefined },
  type: 'parallel',
  states: {
    connection: {
      on: {
        'chip.STASTART': '.joining',
        'chip.STASTOP': { target: '.stopped', actions: { type: 'answer', params: {} } },
        'chip.CLOSECSA': {
          actions: {
            type: 'answer',
            params: { refusal: 'the station has started; send AT+STASTOP first' },
          },
        },
        'chip.setNetInfo': {
          actions: [
            { type: 'note', params: ({ event }) => ({ fixed: event.call.fixed }) },
            { type: 'answer', params: {} },
          ],
        },
        'chip.reset': {
          target: '.stopped',
          actions: { type: 'note', params: { fixed: undefined } },
        },
      },
      initial: 'stopped',
      states: {
        stopped: {
          entry: 'leave',
          on: {
            'chip.CLOSECSA': {
              actions: [
                { type: 'setChannelSwitch', params: ({ event }) => !event.call.closed },
                { type: 'answer', params: {} },
              ],
            },
          },
        },
        joining: {
          entry: ['leave', 'join'],
          on: {
            'chip.radio.connected': {
              target: 'addressing',
              actions: [
                { type: 'note', params: ({ event }) => ({ link: event.station }) },
                {
                  type: 'say',
                  params: ({ event: { station } }) =>
                    reportLines.associated(station.ssid, station.rssi),
                },
              ],
            },
            'chip.radio.left': {
              target: 'disconnected',
              actions: { type: 'answer', params: ({ event }) => failure(event.reason) },
            },
          },
          after: {
            join: {
              target: 'disconnected',
              actions: { type: 'answer', params: failure(REASON.noAccessPoint) },
            },
          },
        },
        addressing: {
          on: {
            'chip.radio.addressed': {
              target: 'online',
              actions: [
                'reportOnline',
                {
                  type: 'answer',
                  params: ({ event }) => ({ messages: reportLines.addressed(event.net) }),
                },
              ],
            },
            'chip.radio.left': {
              target: 'disconnected',
              actions: { type: 'answer', params: ({ event }) => failure(event.reason) },
            },
          },
          after: {
            address: {
              target: 'disconnected',
              actions: { type: 'answer', params: failure(REASON.noAddress) },
            },
          },
        },
        online: {
          exit: 'reportOffline',
          on: {
            'chip.radio.left': {
              target: 'disconnected',
              actions: { type: 'say', params: ({ event }) => lossLines(event.reason) },
            },
            'chip.STASTART': {
              target: 'joining',
              actions: { type: 'say', params: lossLines(REASON.byApplication) },
            },
            'chip.STASTOP': {
              target: 'stopped',
              actions: {
                type: 'answer',
                params: {
                  messages: reportLines.leaving,
                  after: reportLines.disconnected(REASON.leaving),
                },
              },
            },
          },
        },
        disconnected: { entry: 'leave' },
      },
    },
    scan: {
      initial: 'idle',
      states: {
        idle: {
          on: {
            'chip.WIFISCAN': {
              target: 'scanning',
              actions: { type: 'scan', params: ({ event }) => event.call.ssid },
            },
          },
        },
        scanning: {
          on: {
            'chip.radio.scanned': {
              target: 'idle',
              actions: {
                type: 'answer',
                params: ({ event }) => ({ messages: scanTableLines(event.networks) }),
              },
            },
            'chip.reset': 'idle',
          },
          after: {
            scan: {
              target: 'idle',
              actions: { type: 'answer', params: { refusal: 'the scan never ended' } },
            },
          },
        },
      },
    },
  },
});
