import { and, assertEvent, assign, emit, enqueueActions, raise, setup } from 'xstate';

import { actorTime } from '../../machines/kernel/actor-time.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import type { Address } from '../../protocols/bluetooth/address.js';
import { KEY_CODES, PLAYER_FIELDS, type PlayStatus } from '../../protocols/bluetooth/avrcp.js';
import { printable } from '../../protocols/kernel/printable.js';
import type { MediaReport, PlayerMessage, ProfileChanged } from './piconet.js';
import { durationOf, indexAfter, type Playlist, type Song, SONGS, trackOf } from './playlist.js';

/** Later in a song, "previous" goes back to its start. */
const RESTART_AFTER_MS = 3_000;
const SPEEDS: Partial<Record<PlayStatus, number>> = { playing: 1, forwardSeek: 8, reverseSeek: -8 };

/** What the phone's owner can do. */
export type PlayerAction =
  | { type: 'player.play' }
  | { type: 'player.pause' }
  | { type: 'player.stop' }
  | { type: 'player.next' }
  | { type: 'player.previous' }
  | { type: 'player.wind'; forward: boolean }
  | { type: 'player.release' }
  | { type: 'player.load'; songs: Song[] }
  | {
      type: 'player.setVolume';
      /** @integer @minimum 0 @maximum 127 */
      volume: number;
    };

const PRESSES = new Map<number, PlayerAction>([
  [KEY_CODES.play, { type: 'player.play' }],
  [KEY_CODES.pause, { type: 'player.pause' }],
  [KEY_CODES.stop, { type: 'player.stop' }],
  [KEY_CODES.next, { type: 'player.next' }],
  [KEY_CODES.previous, { type: 'player.previous' }],
  [KEY_CODES.fastForward, { type: 'player.wind', forward: true }],
  [KEY_CODES.rewind, { type: 'player.wind', forward: false }],
]);

export interface PlayerContext extends Playlist {
  address: Address;
  /** Starts to play as soon as the car can be heard. */
  eager: boolean;
  /** As last reported, with the `position` at that time. */
  status: PlayStatus;
  reportedAt: number;
}

export function positionAt(player: PlayerContext, time: number): number {
  const moved = (time - player.reportedAt) * (SPEEDS[player.status] ?? 0);
  return Math.round(Math.min(Math.max(player.position + moved, 0), durationOf(player)));
}

const report = <const Status extends PlayStatus>(status: Status) =>
  ({ type: 'report', params: status }) as const;

/** A phone's music app, and the AVRCP target in front of it. */
export const simulatedPlayerMachine = setup({
  types: {
    input: {} as { address: Address; eager: boolean },
    context: {} as PlayerContext,
    events: {} as PlayerAction | PlayerMessage | ProfileChanged,
    emitted: {} as MediaReport | Notice,
  },
  guards: {
    isForUs: ({ context, event }) => {
      assertEvent(event, ['sim.profile', 'piconet.*']);
      return event.address === context.address;
    },
    losesSound: ({ event }) =>
      event.type === 'sim.profile' && event.profile === 'a2dpSink' && !event.up,
    wantsToStart: ({ context, event }) =>
      event.type === 'sim.profile' && event.profile === 'a2dpSink' && event.up && context.eager,
    isForward: ({ event }) => event.type === 'player.wind' && event.forward,
  },
  actions: {
    report: enqueueActions(({ context, enqueue, self }, given: PlayStatus | null) => {
      const { address, settings, volume } = context;
      const status = given ?? context.status;
      const reportedAt = actorTime(self);
      const position = status === 'stopped' ? 0 : positionAt(context, reportedAt);
      const player = { status, track: trackOf(context), position, settings, volume };
      enqueue.assign({ status, position, reportedAt });
      enqueue.emit({ type: 'peer.streaming', address, started: status in SPEEDS });
      enqueue.emit({ type: 'peer.player', address, player });
    }),
    goTo: assign(({ context, event, self }) => {
      const reportedAt = actorTime(self);
      const start = { position: 0, reportedAt };
      if (event.type === 'player.load') return { ...start, songs: event.songs, index: 0 };
      const step = event.type === 'player.previous' ? -1 : 1;
      const restarts = step < 0 && positionAt(context, reportedAt) > RESTART_AFTER_MS;
      return restarts ? start : { ...start, index: indexAfter(context, step) };
    }),
    finishSong: assign(({ context, self }) => ({
      index: context.settings.repeat === 'track' ? context.index : indexAfter(context, 1),
      position: 0,
      reportedAt: actorTime(self),
    })),
    takeKey: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'piconet.key');
      const action = PRESSES.get(event.code);
      enqueue.emit({ type: 'peer.response', address: event.address, accepted: !!action });
      if (action && event.pressed) enqueue.raise(action);
      else if (action?.type === 'player.wind') enqueue.raise({ type: 'player.release' });
    }),
    takeSettings: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'piconet.settings');
      const accepted = Object.keys(event.settings).every((name) => name in context.settings);
      if (accepted) enqueue.assign({ settings: { ...context.settings, ...event.settings } });
      enqueue.emit({ type: 'peer.response', address: event.address, accepted });
    }),
    setVolume: assign(({ event }) => {
      assertEvent(event, ['piconet.volume', 'player.setVolume']);
      return { volume: event.volume };
    }),
    accept: emit(({ context: { address }, event }) => ({
      type: 'peer.response' as const,
      address,
      accepted: true,
      ...(event.type === 'piconet.getCapabilities' && { notifications: [...PLAYER_FIELDS] }),
    })),
    play: raise({ type: 'player.play' }),
    narrate: emit(({ context }) => {
      const { title, artist } = trackOf(context);
      return notice('info', printable(`The phone plays "${title}"${artist && ` by ${artist}`}`));
    }),
    narratePause: emit(notice('info', 'The phone pauses')),
  },
  delays: { restOfSong: ({ context }) => durationOf(context) - context.position },
}).createMachine({
  id: 'simulatedPlayer',
  context: ({ input }) => ({
    ...input,
    songs: SONGS,
    index: 0,
    status: 'paused',
    position: 0,
    reportedAt: 0,
    settings: { repeat: 'off', shuffle: 'off' },
    volume: 100,
  }),
  initial: 'paused',
  on: {
    'piconet.key': { guard: 'isForUs', actions: 'takeKey' },
    'piconet.settings': {
      guard: 'isForUs',
      actions: ['takeSettings', { type: 'report', params: null }],
    },
    'piconet.volume': {
      guard: 'isForUs',
      actions: ['setVolume', { type: 'report', params: null }, 'accept'],
    },
    'piconet.getCapabilities': { guard: 'isForUs', actions: 'accept' },
    'sim.profile': [
      {
        guard: and(['isForUs', 'wantsToStart']),
        actions: [{ type: 'report', params: null }, 'play'],
      },
      { guard: 'isForUs', actions: { type: 'report', params: null } },
    ],
    'player.setVolume': { actions: ['setVolume', { type: 'report', params: null }] },
    'player.next': { actions: ['goTo', { type: 'report', params: null }] },
    'player.previous': { actions: ['goTo', { type: 'report', params: null }] },
    'player.load': { actions: ['goTo', { type: 'report', params: null }] },
    'player.stop': '.stopped',
  },
  states: {
    stopped: { entry: report('stopped'), on: { 'player.play': 'sounding' } },
    paused: { entry: report('paused'), on: { 'player.play': 'sounding' } },
    sounding: {
      on: {
        'player.pause': { target: 'paused', actions: 'narratePause' },
        'player.wind': [{ guard: 'isForward', target: '.forwardSeek' }, { target: '.reverseSeek' }],
        'player.next': { target: '.playing', actions: ['goTo', 'narrate'] },
        'player.previous': { target: '.playing', actions: ['goTo', 'narrate'] },
        'player.load': { target: '.playing', actions: ['goTo', 'narrate'] },
        'sim.profile': {
          description: 'Phones do not fall back to their own loudspeaker.',
          guard: and(['isForUs', 'losesSound']),
          target: 'paused',
        },
      },
      entry: 'narrate',
      initial: 'playing',
      states: {
        playing: {
          entry: report('playing'),
          after: {
            restOfSong: { target: 'playing', reenter: true, actions: ['finishSong', 'narrate'] },
          },
        },
        forwardSeek: { entry: report('forwardSeek'), on: { 'player.release': 'playing' } },
        reverseSeek: { entry: report('reverseSeek'), on: { 'player.release': 'playing' } },
      },
    },
  },
});
