import { and, assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Address } from '../../protocols/bluetooth/address.js';
import type { Key, NotificationName, Player } from '../../protocols/bluetooth/avrcp.js';
import type { HeadsetMessage, MediaReport, ProfileChanged } from './piconet.js';

/** What the wearer can do. */
export type HeadsetAction =
  /** The one button, which means pause while the car plays, and else play. */
  | { type: 'headset.playPause' }
  | { type: 'headset.tap'; key: Key }
  | { type: 'headset.register'; notification: NotificationName }
  | {
      type: 'headset.setVolume';
      /** @integer @minimum 0 @maximum 127 */
      volume: number;
    };

/** The A2DP sink and the AVRCP controller of a pair of headphones. */
export const simulatedHeadsetMachine = setup({
  types: {
    input: {} as { address: Address },
    context: {} as {
      address: Address;
      /** What the car has told of its player. */
      shown: Partial<Player>;
      lastDeclined?: Key | NotificationName;
    },
    events: {} as HeadsetAction | HeadsetMessage | ProfileChanged,
    emitted: {} as MediaReport,
  },
  guards: {
    isForUs: ({ context, event }) => {
      assertEvent(event, ['sim.profile', 'piconet.*']);
      return event.address === context.address;
    },
    gainsControl: ({ event }) =>
      event.type === 'sim.profile' && event.profile === 'avrcp' && event.up,
    losesSound: ({ event }) =>
      event.type === 'sim.profile' && event.profile === 'a2dpSource' && !event.up,
    isStart: ({ event }) => event.type === 'piconet.stream' && event.start,
  },
  actions: {
    register: enqueueActions(({ context: { address }, event, enqueue }) => {
      const names: NotificationName[] =
        event.type === 'headset.register' ? [event.notification] : ['status', 'track'];
      for (const notification of names)
        enqueue.emit({ type: 'peer.register', address, notification });
    }),
    // A registration ends with its `changed` response, so the controller renews it.
    takeNotification: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'piconet.notify');
      const { address, notification, response, value } = event;
      enqueue.assign({ shown: { ...context.shown, ...value } });
      if (response === 'changed') enqueue.emit({ type: 'peer.register', address, notification });
    }),
    noteDeclined: assign(({ event }) => {
      assertEvent(event, 'piconet.declined');
      return { lastDeclined: event.what };
    }),
    tap: enqueueActions(({ context: { address, shown }, event, enqueue }) => {
      const toggle = shown.status === 'playing' ? 'pause' : 'play';
      const key = event.type === 'headset.tap' ? event.key : toggle;
      for (const pressed of [true, false])
        enqueue.emit({ type: 'peer.key', address, key, pressed });
    }),
    setVolume: emit(({ context: { address }, event }) => {
      assertEvent(event, 'headset.setVolume');
      return { type: 'peer.volume' as const, address, volume: event.volume };
    }),
    acknowledge: emit(({ context: { address } }, started: boolean) => ({
      type: 'peer.streaming' as const,
      address,
      started,
    })),
  },
}).createMachine({
  id: 'simulatedHeadset',
  context: ({ input }) => ({ address: input.address, shown: {} }),
  initial: 'silent',
  on: {
    'sim.profile': { guard: and(['isForUs', 'gainsControl']), actions: 'register' },
    'piconet.notify': { guard: 'isForUs', actions: 'takeNotification' },
    'piconet.declined': { guard: 'isForUs', actions: 'noteDeclined' },
    'headset.register': { actions: 'register' },
    'headset.playPause': { actions: 'tap' },
    'headset.tap': { actions: 'tap' },
    'headset.setVolume': { actions: 'setVolume' },
  },
  states: {
    silent: {
      entry: { type: 'acknowledge', params: false },
      on: { 'piconet.stream': { guard: and(['isForUs', 'isStart']), target: 'sounding' } },
    },
    sounding: {
      entry: { type: 'acknowledge', params: true },
      on: {
        'piconet.stream': { guard: 'isForUs', target: 'silent' },
        'sim.profile': { guard: and(['isForUs', 'losesSound']), target: 'silent' },
      },
    },
  },
});
