import { and, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { CurrentPhone, MusicCommand, MusicFact } from '../../bluetooth/events.js';
import type { Settings } from '../display/events.js';
import type { Changer, Control, Ignition, Sound } from './events.js';

/** How much of each track the radio's SCAN key plays. */
export const SCAN_MS = 10_000;

interface Facts {
  radioListens: boolean;
  parked: boolean;
  owner: Sound['owner'];
  phone: string | null;
  playing: boolean;
  autoplay: boolean;
}

type Status = Extract<MusicFact, { type: 'music.status' }>;
type Heard = Changer | Ignition | Sound | Control | CurrentPhone | Status | Settings;

function factsIn(event: Heard): Partial<Facts> {
  switch (event.type) {
    case 'car.changer':
      return { radioListens: event.selected && !event.paused };
    case 'car.ignition':
      return { parked: event.position === 'off' };
    case 'car.sound':
      return { owner: event.owner };
    case 'bluetooth.phone':
      return { phone: event.phone?.address ?? null };
    case 'music.status':
      return { playing: event.status !== 'paused' && event.status !== 'stopped' };
    case 'car.settings':
      return { autoplay: event.settings.autoplay };
    case 'car.control':
      return {};
  }
}

function commandFor(control: Control, playing: boolean): MusicCommand | undefined {
  switch (control.action) {
    case 'next':
    case 'previous':
    case 'endSeek':
      return { type: `music.${control.action}` };
    case 'playPause':
      return { type: playing ? 'music.pause' : 'music.play' };
    case 'forward':
      return { type: 'music.seek', direction: 'forward' };
    case 'rewind':
      return { type: 'music.seek', direction: 'backward' };
    case 'shuffle':
      return { type: 'music.setShuffle', shuffle: control.on ? 'all' : 'off' };
    default:
      return undefined;
  }
}

const note = { actions: 'note' } as const;

/** Plays the phone's music while the car would let it be heard, and passes the controls on. */
export const musicMachine = setup({
  types: { context: {} as Facts, events: {} as Heard, emitted: {} as MusicCommand },
  actions: {
    note: assign(({ event }) => factsIn(event)),
    // A phone that is still to connect is for autoplay to start.
    play: enqueueActions(({ context, enqueue }) => {
      if (context.phone) enqueue.emit({ type: 'music.play' });
    }),
    pause: emit({ type: 'music.pause' }),
    skip: emit({ type: 'music.next' }),
    obey: enqueueActions(({ context, event, enqueue }) => {
      const command = event.type === 'car.control' && commandFor(event, context.playing);
      if (command) enqueue.emit(command);
    }),
  },
  guards: {
    isWanted: ({ context }) => context.radioListens && !context.parked,
    ownsSound: ({ context }) => context.owner === 'music',
    isPlaying: ({ context }) => context.playing,
    isKeyOut: ({ event }) => factsIn(event).parked === true,
    startsOverVideo: ({ context, event }) => context.owner === 'video' && !!factsIn(event).playing,
    isPhoneToStart: ({ context, event }) => {
      const { phone } = factsIn(event);
      return context.autoplay && !!phone && phone !== context.phone;
    },
    isScan: ({ event }, on: boolean) =>
      'action' in event && event.action === 'scan' && event.on === on,
  },
  delays: { facts: 0, scan: SCAN_MS },
}).createMachine({
  id: 'music',
  context: {
    radioListens: false,
    parked: false,
    owner: 'music',
    phone: null,
    playing: false,
    autoplay: true,
  },
  initial: 'starting',
  on: {
    'car.changer': note,
    'car.ignition': note,
    'car.sound': note,
    'car.settings': note,
    'bluetooth.phone': note,
    'music.status': note,
    'car.control': { guard: 'ownsSound', actions: 'obey' },
  },
  states: {
    starting: {
      description: 'After a restart the facts arrive first, so that paused music stays paused.',
      after: { facts: [{ guard: 'isWanted', target: 'wanted' }, { target: 'unwanted' }] },
    },
    unwanted: {
      always: [
        { guard: and(['isWanted', 'ownsSound']), target: 'wanted', actions: 'play' },
        { guard: 'isWanted', target: 'wanted.givingWay.toResume' },
      ],
      on: { 'car.ignition': { guard: and(['isKeyOut', 'isPlaying']), actions: ['note', 'pause'] } },
    },
    wanted: {
      initial: 'heard',
      always: { guard: not('isWanted'), target: 'unwanted', actions: 'pause' },
      states: {
        heard: {
          initial: 'plain',
          always: [
            {
              guard: and([not('ownsSound'), 'isPlaying']),
              target: 'givingWay.toResume',
              actions: 'pause',
            },
            { guard: not('ownsSound'), target: 'givingWay' },
          ],
          on: { 'bluetooth.phone': { guard: 'isPhoneToStart', actions: ['note', 'play'] } },
          states: {
            plain: {
              on: {
                'car.control': { guard: { type: 'isScan', params: true }, target: 'scanning' },
              },
            },
            scanning: {
              on: { 'car.control': { guard: { type: 'isScan', params: false }, target: 'plain' } },
              after: { scan: { target: 'scanning', reenter: true, actions: 'skip' } },
            },
          },
        },
        givingWay: {
          description: 'A call or a video has the sound.',
          initial: 'toStayPaused',
          on: { 'music.status': { guard: 'startsOverVideo', actions: ['note', 'pause'] } },
          states: {
            toStayPaused: { always: { guard: 'ownsSound', target: '#music.wanted.heard' } },
            toResume: {
              always: { guard: 'ownsSound', target: '#music.wanted.heard', actions: 'play' },
            },
          },
        },
      },
    },
  },
});
