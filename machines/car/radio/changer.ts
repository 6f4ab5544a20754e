import { assertEvent, assign, emit, enqueueActions, raise, setup, stateIn } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessageOf } from '../../../protocols/ibus/message.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Displays } from '../display/events.js';
import type { Changer, ChangerCorrection, Control, Ignition } from './events.js';
import { SEEK_LIMIT_MS } from './timing.js';

const SLOTS = [1, 2, 3, 4, 5, 6];
/** A radio keeps the key of the current disc to itself. With this one, it passes on all six. */
const DISC_OF_NO_KEY = 7;

type Mode = 'stopped' | 'paused' | 'playing';
type Request = Received<'changerRequest'>['request'];
type Status = Pick<IbusMessageOf<'changerStatus'>, 'status' | 'function'>;
type InputEvent =
  | Received<'changerRequest'>
  | Ignition
  | Displays
  | Changer
  | ChangerCorrection
  | { type: 'changer.asked' };

const PLAY: Request[] = ['play', 'next', 'previous', 'disc', 'scanOff', 'randomOn', 'randomOff'];

const REPORT_STOP = { type: 'report', params: 'stopped' } as const;

const whenAsked = (...requests: Request[]) => ({ type: 'isAsked', params: requests }) as const;
const answer = (status: Status['status'], activity: Status['function']) =>
  ({ actions: { type: 'answer', params: { status, function: activity } } }) as const;
const answering = (status: Status['status'], activity: Status['function']) =>
  ({ 'changer.asked': answer(status, activity) }) as const;

/**
 * The CD changer that the radio sees. It does as it is asked and says so at once, whatever the
 * phone is doing. Sent a `car.changer` while stopped, it takes up that state.
 */
export const changerMachine = setup({
  types: {
    input: {} as { longStatus: boolean },
    context: {} as {
      longStatus: boolean;
      disc: number;
      wantsPresets: boolean;
      reported: Mode | null;
    },
    events: {} as InputEvent,
    emitted: {} as Send | Changer | Control,
  },
  actions: {
    take: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'ibus.changerRequest');
      const { disc } = event;
      if (disc !== undefined && SLOTS.includes(disc)) enqueue.assign({ disc });
      enqueue.raise({ type: 'changer.asked' });
    }),
    answer: emit(({ context }, status: Status) =>
      sendMessage(
        {
          type: 'changerStatus',
          src: Address.CDC,
          dst: Address.RAD,
          ...status,
          errors: [],
          loaded: SLOTS,
          disc: context.wantsPresets ? DISC_OF_NO_KEY : context.disc,
          track: 1,
          ...(context.longStatus && { long: { text: true, folder: 1, file: 1 } }),
        },
        { priority: 'answer' },
      ),
    ),
    report: enqueueActions(({ context, enqueue }, mode: Mode) => {
      if (mode === context.reported) return;
      enqueue.assign({ reported: mode });
      enqueue.emit({
        type: 'car.changer',
        selected: mode !== 'stopped',
        paused: mode === 'paused',
      });
    }),
    seek: emit((_, action: 'forward' | 'rewind' | 'endSeek') => ({
      type: 'car.control' as const,
      action,
    })),
    scan: emit((_, on: boolean) => ({ type: 'car.control' as const, action: 'scan' as const, on })),
    shuffle: emit((_, on: boolean) => ({
      type: 'car.control' as const,
      action: 'shuffle' as const,
      on,
    })),
    volunteerStatus: raise({ type: 'changer.asked' }),
    noteDisplay: assign(({ event }) => {
      assertEvent(event, 'car.displays');
      return { wantsPresets: event.detected && event.kind !== 'monitor' };
    }),
  },
  guards: {
    isForChanger: ({ event }) => {
      assertEvent(event, 'ibus.changerRequest');
      return event.dst === Address.CDC;
    },
    isAsked: ({ event }, requests: Request[]) => {
      assertEvent(event, 'ibus.changerRequest');
      return event.dst === Address.CDC && requests.includes(event.request);
    },
    isOff: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position === 'off';
    },
    isRandom: stateIn('#inRandomOrder'),
    wasPaused: ({ event }) => {
      assertEvent(event, 'car.changer');
      return event.paused;
    },
    wasSelected: ({ event }) => {
      assertEvent(event, 'car.changer');
      return event.selected;
    },
  },
  delays: { seekLimit: SEEK_LIMIT_MS },
}).createMachine({
  id: 'changer',
  context: ({ input }) => ({ ...input, disc: 1, wantsPresets: false, reported: null }),
  type: 'parallel',
  on: { 'car.displays': { actions: 'noteDisplay' } },
  states: {
    requests: {
      description: 'The answer is raised, so that it comes from the state that was asked for.',
      on: { 'ibus.changerRequest': { guard: 'isForChanger', actions: 'take' } },
    },
    order: {
      initial: 'straight',
      on: {
        'ibus.changerRequest': {
          guard: whenAsked('randomOn'),
          target: '.random',
          actions: { type: 'shuffle', params: true },
        },
      },
      states: {
        straight: {
          description:
            "Some radios say 'random off' at each start, which is not meant for the phone.",
        },
        random: {
          id: 'inRandomOrder',
          description: "It outlasts skips, seeks and pauses: the radio's RND sign follows it.",
          on: {
            'ibus.changerRequest': [
              {
                guard: whenAsked('randomOff'),
                target: 'straight',
                actions: { type: 'shuffle', params: false },
              },
              { guard: whenAsked('stop'), target: 'straight' },
            ],
            'changer.release': 'straight',
            'car.ignition': { guard: 'isOff', target: 'straight' },
          },
        },
      },
    },
    transport: {
      initial: 'stopped',
      on: {
        'ibus.changerRequest': [
          { guard: whenAsked('pause'), target: '.selected.paused' },
          { guard: whenAsked(...PLAY), target: '.selected.playing' },
          { guard: whenAsked('scanOn'), target: '.selected.playing.scanning' },
          { guard: whenAsked('seekForward'), target: '.selected.playing.forward' },
          { guard: whenAsked('seekBack'), target: '.selected.playing.back' },
        ],
        'changer.resume': { target: '.selected.playing', actions: 'volunteerStatus' },
      },
      states: {
        stopped: {
          on: {
            'changer.asked': { actions: [answer('stopped', 'silent').actions, REPORT_STOP] },
            'car.ignition': { guard: 'isOff', actions: REPORT_STOP },
            'car.changer': [
              { guard: 'wasPaused', target: 'selected.paused' },
              { guard: 'wasSelected', target: 'selected' },
            ],
          },
        },
        selected: {
          initial: 'playing',
          on: {
            'ibus.changerRequest': {
              guard: whenAsked('stop'),
              target: 'stopped',
              actions: REPORT_STOP,
            },
            'changer.release': {
              target: 'stopped',
              actions: REPORT_STOP,
            },
            'car.ignition': {
              guard: 'isOff',
              target: 'stopped',
              actions: REPORT_STOP,
            },
          },
          states: {
            paused: {
              entry: { type: 'report', params: 'paused' },
              on: answering('paused', 'paused'),
            },
            playing: {
              entry: { type: 'report', params: 'playing' },
              initial: 'plain',
              states: {
                plain: {
                  on: {
                    'changer.asked': [
                      { guard: 'isRandom', ...answer('playing', 'random') },
                      answer('playing', 'playing'),
                    ],
                  },
                },
                scanning: {
                  entry: { type: 'scan', params: true },
                  exit: { type: 'scan', params: false },
                  on: answering('playing', 'scan'),
                },
                forward: {
                  entry: { type: 'seek', params: 'forward' },
                  exit: { type: 'seek', params: 'endSeek' },
                  on: answering('seekingForward', 'playing'),
                  after: { seekLimit: 'plain' },
                },
                back: {
                  entry: { type: 'seek', params: 'rewind' },
                  exit: { type: 'seek', params: 'endSeek' },
                  on: answering('seekingBack', 'playing'),
                  after: { seekLimit: 'plain' },
                },
              },
            },
          },
        },
      },
    },
  },
});
