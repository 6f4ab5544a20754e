import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { onEach } from '../../machines/car/display/facts.js';
import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import {
  type AskChanger,
  type ChangerDropped,
  type ChangerFound,
  isPowered,
  type RadioAwake,
  type RadioShows,
  type SelectSource,
  type SimIgnition,
  type SimSource,
} from './events.js';
import type { CarModel } from './models.js';
import {
  KEY_EVENTS,
  type KeyEvent,
  keyIn,
  type Playback,
  type RadioKey,
  requestFor,
} from './radio-keys.js';

const TITLES = { tuner: 'FM 101.3', tape: 'TAPE 1' };
const MAX_VOLUME = 63;

interface RadioInput extends Pick<CarModel, 'hasTape' | 'resetsChanger'> {
  /** How long it waits for the changer that it last played, before it falls back to the tuner. */
  giveUpMs: number;
}

export interface RadioContext extends RadioInput, Playback {
  /** Both are remembered while the ignition is off. */
  source: SimSource;
  isOn: boolean;
  keyIsIn: boolean;
  hasChanger: boolean;
  playsTv: boolean;
  volume: number;
}

type InputEvent =
  | SimIgnition
  | SelectSource
  | KeyEvent
  | ChangerFound
  | ChangerDropped
  | Received<'changerStatus' | 'volume' | 'tvSound' | 'ping'>;

function nextSource({ source, hasChanger, hasTape }: RadioContext): SimSource {
  if (source === 'tuner' && hasChanger) return 'changer';
  return source !== 'tape' && hasTape ? 'tape' : 'tuner';
}

const pressed = (key: RadioKey) => ({ type: 'isKey', params: key }) as const;
const plays = (source: SimSource) => ({ type: 'isSource', params: source }) as const;
const ask = (request: AskChanger['request']) => ({ type: 'ask', params: request }) as const;
const pong = (justStarted: boolean): Send =>
  sendMessage({ type: 'pong', src: Address.RAD, dst: Address.GLO, justStarted, variant: 0 });
const otherSource = (source: keyof typeof TITLES) =>
  ({
    entry: { type: 'showSource', params: source },
    always: { guard: not(plays(source)), target: 'choosing' },
  }) as const;

/** The radio: its power, source and volume, and the keys that it turns into requests to the changer. */
export const simRadioMachine = setup({
  types: {
    input: {} as RadioInput,
    context: {} as RadioContext,
    events: {} as InputEvent,
    emitted: {} as Send | AskChanger | RadioShows | RadioAwake,
  },
  actions: {
    note: assign(({ context, event }) => {
      assertEvent(event, ['sim.ignition', 'sim.select', 'ibus.tvSound', 'ibus.volume']);
      if (event.type === 'sim.ignition') return { keyIsIn: event.position !== 'off' };
      if (event.type === 'sim.select')
        return { source: event.source === 'changer' ? 'changer' : 'tuner', isOn: true };
      if (event.type === 'ibus.tvSound') return { playsTv: event.on };
      if (event.dst !== Address.RAD) return {};
      const wanted = context.volume + (event.direction === 'up' ? event.steps : -event.steps);
      return { volume: Math.min(Math.max(wanted, 0), MAX_VOLUME) };
    }),
    noteStatus: assign(({ event }) => {
      assertEvent(event, 'ibus.changerStatus');
      return { hasChanger: true, disc: event.disc, activity: event.function };
    }),
    setPower: assign((_, isOn: boolean) => ({ isOn })),
    stepSource: assign({ source: ({ context }) => nextSource(context) }),
    fallBack: assign({ source: 'tuner' }),
    forgetChanger: assign({ hasChanger: false }),
    forgetTv: assign({ playsTv: false }),
    announce: emit(pong(true)),
    pong: emit(pong(false)),
    reportAwake: emit((_, awake: boolean) => ({ type: 'sim.radioAwake' as const, awake })),
    ask: emit((_, request: AskChanger['request']) => ({
      type: 'sim.askChanger' as const,
      request,
    })),
    startChanger: enqueueActions(({ context, enqueue }) => {
      const first = context.resetsChanger ? (['scanOff', 'randomOff'] as const) : [];
      for (const request of [...first, 'play'] as const)
        enqueue.emit({ type: 'sim.askChanger', request });
      enqueue.assign({ seeking: false });
    }),
    passKeyOn: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, [...KEY_EVENTS]);
      const request = requestFor(keyIn(event), context);
      if (!request) return;
      enqueue.assign({
        seeking: request.request === 'seekForward' || request.request === 'seekBack',
      });
      enqueue.emit({ type: 'sim.askChanger', ...request });
    }),
    showSource: emit((_, source: keyof typeof TITLES): RadioShows => ({
      type: 'sim.radioShows',
      source,
      text: TITLES[source],
    })),
    showStatus: emit(({ event }): RadioShows => {
      assertEvent(event, 'ibus.changerStatus');
      const text = `CD ${event.disc}-${String(event.track).padStart(2, '0')}`;
      return { type: 'sim.radioShows', source: 'changer', text };
    }),
    showNothing: emit({ type: 'sim.radioShows', source: null, text: '' }),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    keyIsIn: ({ context }) => context.keyIsIn,
    isOn: ({ context }) => context.isOn,
    hasChanger: ({ context }) => context.hasChanger,
    playsTv: ({ context }) => context.playsTv,
    isSource: ({ context }, source: SimSource) => context.source === source,
    isKey: ({ event }, key: RadioKey) => {
      assertEvent(event, [...KEY_EVENTS]);
      return keyIn(event) === key;
    },
    isChangerKey: ({ context, event }) => {
      assertEvent(event, [...KEY_EVENTS]);
      return !context.playsTv && requestFor(keyIn(event), context) !== undefined;
    },
    isStopped: ({ event }) => {
      assertEvent(event, 'ibus.changerStatus');
      return event.status === 'stopped';
    },
    isPinged: ({ event }) => {
      assertEvent(event, 'ibus.ping');
      return event.dst === Address.RAD;
    },
  },
  delays: { giveUp: ({ context }) => context.giveUpMs, runOn: 500 },
}).createMachine({
  id: 'simRadio',
  context: ({ input }) => ({
    ...input,
    source: 'tuner',
    isOn: true,
    keyIsIn: false,
    hasChanger: false,
    playsTv: false,
    volume: 20,
    disc: 1,
    activity: 'silent',
    seeking: false,
  }),
  initial: 'asleep',
  on: onEach(['sim.ignition', 'sim.select', 'ibus.tvSound', 'ibus.volume'], { actions: 'note' }),
  states: {
    asleep: {
      initial: 'unpowered',
      always: { guard: 'keyIsIn', target: 'awake' },
      on: onEach(KEY_EVENTS, {
        guard: pressed('power'),
        target: 'awake',
        actions: { type: 'setPower', params: true },
      }),
      states: {
        stoppingChanger: { after: { runOn: 'unpowered' } },
        unpowered: { entry: { type: 'reportAwake', params: false } },
      },
    },
    awake: {
      entry: ['forgetChanger', 'forgetTv', 'announce', { type: 'reportAwake', params: true }],
      initial: 'off',
      on: {
        'sim.ignition': {
          guard: and(['keyIsIn', not('isPowered')]),
          target: 'asleep.stoppingChanger',
          actions: 'note',
        },
        'ibus.ping': { guard: 'isPinged', actions: 'pong' },
        'sim.changerFound': { actions: ask('status') },
        'sim.changerDropped': { actions: 'forgetChanger' },
        'ibus.changerStatus': [
          { guard: 'isStopped', actions: 'noteStatus' },
          {
            description: 'A changer that plays out of turn is stopped.',
            actions: ['noteStatus', ask('stop')],
          },
        ],
      },
      states: {
        off: {
          always: [
            { guard: 'isOn', target: 'on' },
            { guard: not('keyIsIn'), target: '#simRadio.asleep.stoppingChanger' },
          ],
          on: onEach(KEY_EVENTS, {
            guard: pressed('power'),
            actions: { type: 'setPower', params: true },
          }),
        },
        on: {
          initial: 'choosing',
          exit: 'showNothing',
          on: onEach(KEY_EVENTS, [
            {
              guard: pressed('power'),
              target: 'off',
              actions: { type: 'setPower', params: false },
            },
            { guard: pressed('mode'), actions: 'stepSource' },
          ]),
          states: {
            choosing: {
              always: [
                { guard: plays('tuner'), target: 'tuner' },
                { guard: plays('tape'), target: 'tape' },
                { target: 'changer' },
              ],
            },
            tuner: otherSource('tuner'),
            tape: otherSource('tape'),
            changer: {
              initial: 'awaited',
              always: { guard: not(plays('changer')), target: 'choosing' },
              on: { 'sim.changerDropped': { actions: ['forgetChanger', 'fallBack'] } },
              states: {
                awaited: {
                  always: { guard: 'hasChanger', target: 'playing' },
                  on: { 'ibus.changerStatus': { actions: 'noteStatus' } },
                  after: { giveUp: { actions: 'fallBack' } },
                },
                playing: {
                  entry: 'startChanger',
                  exit: ask('stop'),
                  on: {
                    ...onEach(KEY_EVENTS, { guard: 'isChangerKey', actions: 'passKeyOn' }),
                    'ibus.changerStatus': [
                      { guard: not('isStopped'), actions: ['noteStatus', 'showStatus'] },
                      { guard: not('playsTv'), actions: ['noteStatus', ask('play')] },
                      { actions: 'noteStatus' },
                    ],
                  },
                },
              },
            },
          },
        },
      },
    },
  },
});
