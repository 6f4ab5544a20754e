import { assertEvent, assign, emit, setup } from 'xstate';

/** An association follows its authentication within this time, or the capture has missed it. */
const ASSOCIATION_WAIT_MS = 1_000;
const LONGEST_SERVICE_PERIOD_MS = 500;

export type PortState = 'closed' | 'controlled' | 'open';

export interface PortChange {
  type: 'port.changed';
  state: PortState;
  cause: string;
  /** Concluded from traffic, because the frames that say so were not seen. */
  inferred: boolean;
}

/** Postponed frames may go: all of them, one for a PS-Poll, or a U-APSD service period's worth. */
export interface PowerRelease {
  type: 'power.release';
  occasion: 'awake' | 'poll' | 'trigger';
}

export type StationEvent =
  | { type: 'station.authenticating' }
  | { type: 'station.associating' }
  | { type: 'station.associated'; secured: boolean }
  | { type: 'station.authorised'; inferred: boolean }
  | { type: 'station.left'; cause: string }
  | { type: 'station.handshakeHeard' }
  | { type: 'station.trafficHeard' }
  /** Traffic shows that a station that left has joined again, unseen. */
  | { type: 'station.returned' }
  | { type: 'power.dozed' }
  | { type: 'power.woke' }
  | { type: 'power.polled' }
  | { type: 'power.triggered' }
  | { type: 'power.served' };

interface Context {
  peer: string;
  power: { dozes: number; polls: number; servicePeriods: number };
}

const seen = (state: PortState, cause: string) =>
  ({ type: 'reportPort', params: { state, cause, inferred: false } }) as const;
const inferred = (state: PortState, cause: string) =>
  ({ type: 'reportPort', params: { state, cause, inferred: true } }) as const;

/** One entry of a receiver's station table: its logical port, and whether it is asleep. */
export const wifiStationMachine = setup({
  types: {
    context: {} as Context,
    input: {} as { peer: string },
    events: {} as StationEvent,
    emitted: {} as PortChange | PowerRelease,
    tags: {} as 'undecided' | 'monitorsPower',
  },
  actions: {
    reportPort: emit((_, change: Omit<PortChange, 'type'>) => ({
      type: 'port.changed' as const,
      ...change,
    })),
    release: emit((_, occasion: PowerRelease['occasion']) => ({
      type: 'power.release' as const,
      occasion,
    })),
    count: assign({
      power: ({ context: { power } }, what: keyof Context['power']) => ({
        ...power,
        [what]: power[what] + 1,
      }),
    }),
  },
  guards: {
    needsKeys: ({ event }) => {
      assertEvent(event, 'station.associated');
      return event.secured;
    },
  },
  delays: { associationWait: ASSOCIATION_WAIT_MS, servicePeriod: LONGEST_SERVICE_PERIOD_MS },
}).createMachine({
  id: 'wifiStation',
  context: ({ input }) => ({ ...input, power: { dozes: 0, polls: 0, servicePeriods: 0 } }),
  type: 'parallel',
  states: {
    port: {
      initial: 'closed',
      on: {
        'station.associated': [
          { guard: 'needsKeys', target: '.controlled', actions: seen('controlled', 'associated') },
          { target: '.open', actions: seen('open', 'associated') },
        ],
        'station.left': {
          target: '.closed.left',
          actions: {
            type: 'reportPort',
            params: ({ event }) => ({ state: 'closed', cause: event.cause, inferred: false }),
          },
        },
      },
      states: {
        closed: {
          description: 'Not associated: no data passes.',
          initial: 'unknown',
          on: {
            'station.authenticating': '.authenticating',
            'station.associating': '.associating',
            'station.handshakeHeard': {
              target: 'controlled',
              actions: inferred('controlled', 'EAPOL flows'),
            },
          },
          states: {
            unknown: {
              description: 'The two may have associated before the capture began.',
              tags: 'undecided',
              on: {
                'station.trafficHeard': {
                  target: '#open',
                  actions: inferred('open', 'data flows'),
                },
              },
            },
            authenticating: { after: { associationWait: 'unknown' } },
            associating: {
              description: 'It may fall asleep before it is registered, so its power bit counts.',
              tags: ['undecided', 'monitorsPower'],
              after: { associationWait: 'unknown' },
              on: {
                'station.trafficHeard': {
                  target: '#open',
                  actions: inferred('open', 'data flows'),
                },
              },
            },
            left: {
              description: 'Seen to leave, so frames that were still on their way prove nothing.',
              on: {
                'station.returned': {
                  target: '#open',
                  actions: inferred('open', 'data flows again'),
                },
              },
            },
          },
        },
        controlled: {
          description: 'Associated but not authorised: only the control ethertype passes.',
          tags: 'monitorsPower',
          on: {
            'station.authorised': {
              target: 'open',
              actions: {
                type: 'reportPort',
                params: ({ event }) => ({
                  state: 'open',
                  cause: event.inferred ? 'protected data flows' : 'handshake done',
                  inferred: event.inferred,
                }),
              },
            },
          },
        },
        open: { id: 'open', tags: 'monitorsPower' },
      },
    },
    power: {
      initial: 'awake',
      states: {
        awake: {
          on: { 'power.dozed': { target: 'dozing', actions: { type: 'count', params: 'dozes' } } },
        },
        dozing: {
          description: 'Frames for it are postponed.',
          initial: 'idle',
          on: {
            'power.woke': { target: 'awake', actions: { type: 'release', params: 'awake' } },
            'station.left': 'awake',
          },
          states: {
            idle: { on: { 'power.polled': 'answeringPoll', 'power.triggered': 'servicePeriod' } },
            answeringPoll: {
              entry: [
                { type: 'count', params: 'polls' },
                { type: 'release', params: 'poll' },
              ],
              on: { 'power.served': 'idle' },
              after: { servicePeriod: 'idle' },
            },
            servicePeriod: {
              description: 'U-APSD: further triggers are ignored until it ends.',
              entry: [
                { type: 'count', params: 'servicePeriods' },
                { type: 'release', params: 'trigger' },
              ],
              on: { 'power.served': 'idle' },
              after: { servicePeriod: 'idle' },
            },
          },
        },
      },
    },
  },
});
