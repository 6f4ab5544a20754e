import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../protocols/bluetooth/address.js';
import {
  IDLE_PLAYER,
  type Key,
  type KeyAction,
  type Player,
} from '../../protocols/bluetooth/avrcp.js';
import { actorTime } from '../kernel/actor-time.js';
import type { ControllerCall, ControllerQuery, PlayerChanged } from './avrcp/events.js';
import { type ConnectionClosed, connectionId } from './connection/events.js';
import type { CurrentPhone, MusicCommand, MusicFact } from './events.js';

/** A phone's player appears some seconds after its link. */
export const HOLD_PLAY_MS = 15_000;
/** In case the end of a held key is never heard. */
export const LONGEST_SEEK_MS = 120_000;

/** All but the position, which is told with the time. */
function factsOf(player: Player | undefined): MusicFact[] {
  const { status, settings, volume } = player ?? IDLE_PLAYER;
  return [
    { type: 'music.track', track: player?.track },
    { type: 'music.status', status },
    { type: 'music.volume', volume },
    { type: 'music.modes', repeat: settings.repeat ?? 'off', shuffle: settings.shuffle ?? 'off' },
  ];
}

/** What is new in `after`. After a start, `before` is null and everything is. */
function newsOf(before: Player | undefined | null, after: Player | undefined, at: number) {
  const known = before === null ? [] : factsOf(before).map((fact) => JSON.stringify(fact));
  const news = factsOf(after).filter((fact) => !known.includes(JSON.stringify(fact)));
  const hasJumped = news.some(({ type }) => type === 'music.track' || type === 'music.status');
  if (hasJumped || before?.position !== after?.position) {
    news.push({ type: 'music.position', positionMs: after?.position ?? 0, at });
  }
  return news;
}

const tap = <const Name extends Key>(key: Name) => ({ type: 'tap', params: key }) as const;

/** Stands for the current phone's player, so that the car need not know which phone that is. */
export const nowPlayingMachine = setup({
  types: {
    context: {} as { phone?: Address; player?: Player | null; seekKey: Key },
    events: {} as MusicCommand | CurrentPhone | PlayerChanged | ConnectionClosed,
    emitted: {} as MusicFact | ControllerCall | ControllerQuery,
  },
  guards: {
    isOtherPhone: ({ context, event }) =>
      event.type === 'bluetooth.phone' && event.phone?.address !== context.phone,
    hasPhone: ({ context }) => context.phone !== undefined,
    isCurrent: ({ context, event }) => {
      assertEvent(event, 'avrcp.player');
      return event.address === context.phone;
    },
    losesPlayer: ({ context, event }) =>
      event.type === 'connection.closed' && event.id === connectionId('avrcp', context.phone ?? ''),
    phoneSeeks: ({ context }) => context.player?.status.endsWith('Seek') ?? false,
  },
  actions: {
    changePhone: enqueueActions(({ context: { phone, player }, event, enqueue }) => {
      assertEvent(event, 'bluetooth.phone');
      const address = event.phone?.address;
      if (phone && address && player?.status === 'playing') {
        enqueue.emit({ type: 'avrcp.passThrough', address: phone, key: 'pause', action: 'tap' });
      }
      if (address) enqueue.emit({ type: 'avrcp.getPlayer', address });
      enqueue.assign({ phone: address });
    }),
    notePlayer: enqueueActions(({ context, event, enqueue, self }) => {
      const player = event.type === 'avrcp.player' ? event.player : undefined;
      for (const fact of newsOf(context.player, player, actorTime(self))) enqueue.emit(fact);
      enqueue.assign({ player });
    }),
    tap: emit(({ context }, key: Key) => passThrough(context.phone, key, 'tap')),
    noteDirection: assign(({ event }) => {
      assertEvent(event, 'music.seek');
      return { seekKey: event.direction === 'forward' ? 'fastForward' : 'rewind' } as const;
    }),
    seekKey: emit(({ context }, action: KeyAction) =>
      passThrough(context.phone, context.seekKey, action),
    ),
    set: emit(({ context: { phone: address = '' }, event }): ControllerCall => {
      assertEvent(event, ['music.setVolume', 'music.setRepeat', 'music.setShuffle']);
      if (event.type === 'music.setVolume') return { ...event, type: 'avrcp.setVolume', address };
      const { type, ...settings } = event;
      return { type: 'avrcp.setSettings', address, settings };
    }),
  },
  delays: { holdPlay: HOLD_PLAY_MS, longestSeek: LONGEST_SEEK_MS },
}).createMachine({
  id: 'nowPlaying',
  context: { player: null, seekKey: 'fastForward' },
  entry: 'notePlayer',
  initial: 'noPlayer',
  on: {
    'bluetooth.phone': {
      guard: 'isOtherPhone',
      target: '.noPlayer',
      actions: ['changePhone', 'notePlayer'],
    },
    'avrcp.player': { guard: 'isCurrent', target: '.following', actions: 'notePlayer' },
  },
  states: {
    noPlayer: { on: { 'music.play': { guard: 'hasPhone', target: 'playPending' } } },
    playPending: {
      on: {
        'avrcp.player': {
          guard: 'isCurrent',
          target: 'following',
          actions: ['notePlayer', tap('play')],
        },
        'music.pause': 'noPlayer',
      },
      after: { holdPlay: 'noPlayer' },
    },
    following: {
      on: {
        'avrcp.player': { guard: 'isCurrent', actions: 'notePlayer' },
        'connection.closed': { guard: 'losesPlayer', target: 'noPlayer', actions: 'notePlayer' },
        'music.play': { target: '.steady', actions: tap('play') },
        'music.pause': { target: '.steady', actions: tap('pause') },
        'music.next': { target: '.steady', actions: tap('next') },
        'music.previous': { target: '.steady', actions: tap('previous') },
        'music.seek': { target: '.seeking', actions: 'noteDirection' },
        'music.setVolume': { actions: 'set' },
        'music.setRepeat': { actions: 'set' },
        'music.setShuffle': { actions: 'set' },
      },
      initial: 'steady',
      states: {
        steady: {
          on: {
            'music.endSeek': {
              description: 'The phone winds, though no key is held here.',
              guard: 'phoneSeeks',
              actions: { type: 'seekKey', params: 'release' },
            },
          },
        },
        seeking: {
          entry: { type: 'seekKey', params: 'press' },
          exit: { type: 'seekKey', params: 'release' },
          on: { 'music.endSeek': 'steady' },
          after: { longestSeek: 'steady' },
        },
      },
    },
  },
});

function passThrough(address: Address | undefined, key: Key, action: KeyAction): ControllerCall {
  return { type: 'avrcp.passThrough', address: address ?? '', key, action };
}
