import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { CurrentPhone, MusicCommand, MusicFact } from '../../bluetooth/events.js';
import type { Settings } from '../display/events.js';
import { onEach } from '../display/facts.js';
import type { Changer, ChangerBorrowed, Control, Ignition, Sound } from './events.js';

/** How much of each track the radio's SCAN key plays. */
const SCAN_MS = 10_000;

interface Facts {
  radioListens: boolean;
  borrowed: boolean;
  owner: Sound['owner'];
  phone: string | null;
  playing: boolean;
  autoplay: boolean;
}

type Status = Extract<MusicFact, { type: 'music.status' }>;
type Fact = Changer | ChangerBorrowed | Sound | CurrentPhone | Status | Settings;

const FACTS = [
  'car.changer',
  'changer.borrowed',
  'car.sound',
  'car.settings',
  'bluetooth.phone',
  'music.status',
] as const;

function factsIn(event: Fact): Partial<Facts> {
  switch (event.type) {
    case 'car.changer':
      return { radioListens: event.selected && !event.paused };
    case 'changer.borrowed':
      return { borrowed: event.active };
    case 'car.sound':
      return { owner: event.owner };
    case 'bluetooth.phone':
      return { phone: event.phone?.address ?? null };
    case 'music.status':
      return { playing: event.status !== 'paused' && event.status !== 'stopped' };
    case 'car.settings':
      return { autoplay: event.settings.autoplay };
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

/** Plays the phone's music while the car would let it be heard, and passes the controls on. */
export const musicMachine = setup({
  types: {
    context: {} as Facts,
    events: {} as Fact | Ignition | Control,
    emitted: {} as MusicCommand,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, [...FACTS]);
      return factsIn(event);
    }),
    // A phone that is still to connect is for autoplay to start.
    play: enqueueActions(({ context, enqueue }) => {
      if (context.phone) enqueue.emit({ type: 'music.play' });
    }),
    pause: emit({ type: 'music.pause' }),
    skip: emit({ type: 'music.next' }),
    obey: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'car.control');
      const command = commandFor(event, context.playing);
      if (command) enqueue.emit(command);
    }),
  },
  guards: {
    isWanted: ({ context }) => context.radioListens && !context.borrowed,
    ownsSound: ({ context }) => context.owner === 'music',
    isPlaying: ({ context }) => context.playing,
    isKeyOut: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position === 'off';
    },
    startsOverVideo: ({ context, event }) => {
      assertEvent(event, 'music.status');
      return context.owner === 'video' && !!factsIn(event).playing;
    },
    isPhoneToStart: ({ context, event }) => {
      assertEvent(event, 'bluetooth.phone');
      return context.autoplay && !!event.phone && event.phone.address !== context.phone;
    },
    isScan: ({ event }, on: boolean) => {
      assertEvent(event, 'car.control');
      return event.action === 'scan' && event.on === on;
    },
  },
  delays: { scan: SCAN_MS },
}).createMachine({
  id: 'music',
  context: {
    radioListens: false,
    borrowed: false,
    owner: 'music',
    phone: null,
    playing: false,
    autoplay: true,
  },
  initial: 'unwanted',
  on: {
    ...onEach(FACTS, { actions: 'note' }),
    'car.control': { guard: 'ownsSound', actions: 'obey' },
  },
  states: {
    unwanted: {
      always: [
        { guard: and(['isWanted', 'ownsSound']), target: 'wanted', actions: 'play' },
        { guard: 'isWanted', target: 'wanted.givingWay.toResume' },
      ],
      on: { 'car.ignition': { guard: and(['isKeyOut', 'isPlaying']), actions: 'pause' } },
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
