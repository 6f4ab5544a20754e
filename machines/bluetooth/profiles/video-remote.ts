import { assertEvent, assign, enqueueActions, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import { type HidKey, keyOf } from '../../../protocols/bluetooth/profiles/keys.js';
import type { VideoKey, VideoKeyPressed } from '../../video/events.js';
import { type ConnectionCommand, connectionId } from '../connection/events.js';
import type { DevicesChanged } from '../gap/events.js';
import type { ServerChanged } from './events.js';
import type { HidInput } from './hid-events.js';

const VIDEO_KEYS: Record<HidKey, VideoKey> = {
  play: 'play',
  pause: 'pause',
  playPause: 'playPause',
  stop: 'stop',
  next: 'next',
  previous: 'previous',
  fastForward: 'forward',
  rewind: 'back',
  enter: 'playPause',
  space: 'playPause',
  escape: 'stop',
  pageDown: 'next',
  pageUp: 'previous',
  right: 'forward',
  left: 'back',
};

/** Lets a paired remote control or keyboard work the video player. */
export const videoRemoteMachine = setup({
  types: {
    context: {} as { paired: Address[]; called: Address[] },
    events: {} as ServerChanged | DevicesChanged | HidInput,
    emitted: {} as ConnectionCommand | VideoKeyPressed,
  },
  guards: {
    isHostReady: ({ event }) =>
      event.type === 'server.changed' &&
      event.offer.profile === 'hidHost' &&
      event.state === 'listening',
  },
  actions: {
    noteDevices: assign(({ event }) => {
      assertEvent(event, 'bluetooth.devices');
      const remotes = event.devices.filter(({ paired, kind }) => paired && kind === 'input');
      return { paired: remotes.map(({ address }) => address) };
    }),
    callNewRemotes: enqueueActions(({ context: { paired, called }, enqueue }) => {
      for (const address of paired.filter((each) => !called.includes(each))) {
        enqueue.emit({ type: 'connection.open', id: connectionId('hidHost', address) });
      }
      enqueue.assign({ called: paired });
    }),
    workVideo: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'hidHost.input');
      for (const key of event.pressed.map(keyOf)) {
        if (key) enqueue.emit({ type: 'video.key', key: VIDEO_KEYS[key] });
      }
    }),
  },
}).createMachine({
  id: 'videoRemote',
  context: { paired: [], called: [] },
  initial: 'starting',
  on: { 'hidHost.input': { actions: 'workVideo' } },
  states: {
    starting: {
      on: {
        'bluetooth.devices': { actions: 'noteDevices' },
        'server.changed': { guard: 'isHostReady', target: 'ready' },
      },
    },
    ready: {
      description:
        'Each remote is called once. From then on it calls by itself, when a key wakes it.',
      entry: 'callNewRemotes',
      on: { 'bluetooth.devices': { actions: ['noteDevices', 'callNewRemotes'] } },
    },
  },
});
