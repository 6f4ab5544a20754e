import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../protocols/bluetooth/address.js';
import { type Key, NO_TRACK } from '../../protocols/bluetooth/avrcp.js';
import { type Notice, notice } from '../kernel/events.js';
import type { EngineSetting, StatusChanged, VideoKey, VideoKeyPressed } from '../video/events.js';
import type { TargetCommand, TargetKey } from './avrcp/events.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionCommand,
  type ConnectionId,
  connectionId,
} from './connection/events.js';
import { trackConnections } from './connection/open-connections.js';
import type { DevicesChanged } from './gap/events.js';

/** Headphones that call the car open the stream themselves. */
const HEADPHONES_SETTLE_MS = 2_000;
const HEADPHONES_RETRY_MS = 30_000;

const VIDEO_KEYS: Partial<Record<Key, VideoKey>> = {
  play: 'play',
  pause: 'pause',
  stop: 'stop',
  next: 'next',
  previous: 'previous',
  fastForward: 'forward',
  rewind: 'back',
};

interface Context {
  paired: Address[];
  up: ConnectionId[];
  address: Address;
  video: Omit<StatusChanged, 'type'>;
}

/** BlueALSA's ALSA plugin starts and suspends the stream as mpv opens and closes it. */
export function mpvDeviceOf(address: Address): string {
  return `alsa/bluealsa:DEV=${address},PROFILE=a2dp`;
}

function firstWith({ paired, up }: Context, profile: 'link' | 'a2dpSource'): Address | undefined {
  return paired.find((address) => up.includes(connectionId(profile, address)));
}

/** While headphones are connected, a video's sound goes to them, and their buttons work it. */
export const headphonesMachine = setup({
  types: {
    context: {} as Context,
    events: {} as DevicesChanged | ConnectionChanged | ConnectionClosed | StatusChanged | TargetKey,
    emitted: {} as EngineSetting | VideoKeyPressed | TargetCommand | ConnectionCommand | Notice,
  },
  guards: {
    areLinked: ({ context }) => firstWith(context, 'link') !== undefined,
    takeSound: ({ context }) => firstWith(context, 'a2dpSource') !== undefined,
    stillTakeSound: ({ context }) =>
      context.up.includes(connectionId('a2dpSource', context.address)),
  },
  actions: {
    noteDevices: assign(({ event }) => {
      assertEvent(event, 'bluetooth.devices');
      const paired = event.devices.filter(
        (device) => device.paired && device.kind === 'headphones',
      );
      return { paired: paired.map(({ address }) => address) };
    }),
    noteConnection: assign(({ context, event }) => {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      return { up: trackConnections(context.up, event) };
    }),
    noteVideo: assign(({ event }) => {
      assertEvent(event, 'video.status');
      return { video: { status: event.status, path: event.path } };
    }),
    openStream: emit(({ context }) => ({
      type: 'connection.open' as const,
      id: connectionId('a2dpSource', firstWith(context, 'link') ?? ''),
    })),
    choose: assign({ address: ({ context }) => firstWith(context, 'a2dpSource') ?? '' }),
    takeSound: enqueueActions(({ context: { address }, enqueue }) => {
      enqueue.emit({ type: 'video.audioDevice', device: mpvDeviceOf(address) });
      enqueue.emit(notice('info', `The sound of videos goes to the headphones ${address}`));
    }),
    giveSoundBack: emit({ type: 'video.audioDevice', device: null }),
    // Most headphones have one button, and need the status to know whether it means play or pause.
    showVideo: emit(({ context: { video } }) => ({
      type: 'avrcpTarget.update' as const,
      player: {
        status: video.status === 'playing' || video.status === 'paused' ? video.status : 'stopped',
        track: { ...NO_TRACK, title: video.path?.split('/').at(-1) ?? '' },
      } as const,
    })),
    workVideo: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'avrcpTarget.key');
      const key = VIDEO_KEYS[event.key];
      const counts = event.address === context.address && event.action !== 'release';
      if (key && counts) enqueue.emit({ type: 'video.key', key });
    }),
  },
  delays: { settle: HEADPHONES_SETTLE_MS, retry: HEADPHONES_RETRY_MS },
}).createMachine({
  id: 'headphones',
  context: { paired: [], up: [], address: '', video: { status: 'none', path: null } },
  initial: 'none',
  on: {
    'bluetooth.devices': { actions: 'noteDevices' },
    'connection.changed': { actions: 'noteConnection' },
    'connection.closed': { actions: 'noteConnection' },
    'video.status': { actions: 'noteVideo' },
  },
  states: {
    none: { always: { guard: 'areLinked', target: 'linked' } },
    linked: {
      always: [
        { guard: 'takeSound', target: 'listening' },
        { guard: not('areLinked'), target: 'none' },
      ],
      initial: 'settling',
      states: {
        settling: { after: { settle: 'opening' } },
        opening: { entry: 'openStream', after: { retry: 'settling' } },
      },
    },
    listening: {
      entry: ['choose', 'takeSound', 'showVideo'],
      exit: 'giveSoundBack',
      always: { guard: not('stillTakeSound'), target: 'none' },
      on: {
        'video.status': { actions: ['noteVideo', 'showVideo'] },
        'avrcpTarget.key': { actions: 'workVideo' },
      },
    },
  },
});
