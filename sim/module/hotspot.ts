import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Hotspot, NetInfo } from '../../protocols/module/calls.js';
import { SHORTEST_HOTSPOT_PASSWORD } from '../../protocols/module/limits.js';
import { type Chip, done, type Order } from './events.js';

export const HOTSPOT_NET: NetInfo = {
  address: '192.168.176.1',
  gateway: '192.168.176.1',
  mask: '255.255.255.0',
  dns: '0.0.0.0',
};

interface Context {
  hotspot: (Hotspot & { channel: number }) | undefined;
  stationChannel: number | undefined;
  /** `AT+CLOSECSA=1` turns it off. */
  followsStation: boolean;
}

type InputEvent = Order<'SAPSTART' | 'SAPSTOP'> | Chip<'reset' | 'station' | 'channelSwitch'>;

/** The module's soft AP. It shares the station's channel, unless that was turned off. */
export const simModuleHotspotMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Chip<'done' | 'hotspot' | 'radio.offer'>,
  },
  actions: {
    confirm: emit(done()),
    remember: assign(({ event }) => {
      if (event.type === 'chip.station') return { stationChannel: event.station?.channel };
      if (event.type === 'chip.channelSwitch') return { followsStation: event.enabled };
      if (event.type === 'chip.reset') return { followsStation: true };
      assertEvent(event, 'chip.SAPSTART');
      const { ssid, password, channel = 1 } = event.call;
      const isLongEnough = Buffer.byteLength(password?.reveal() ?? '') >= SHORTEST_HOTSPOT_PASSWORD;
      return { hotspot: { ssid, password: isLongEnough ? password : undefined, channel } };
    }),
    switchChannel: assign({
      hotspot: ({ context: { hotspot, stationChannel } }) =>
        hotspot && { ...hotspot, channel: stationChannel ?? hotspot.channel },
    }),
    forget: assign({ hotspot: undefined }),
    offer: enqueueActions(({ context: { hotspot }, enqueue }) => {
      enqueue.emit({ type: 'chip.radio.offer', hotspot });
      enqueue.emit({
        type: 'chip.hotspot',
        hotspot: hotspot && {
          ssid: hotspot.ssid,
          channel: hotspot.channel,
          security: hotspot.password ? 'WPA2-AES' : 'NONE',
          net: HOTSPOT_NET,
        },
      });
    }),
  },
  guards: {
    isOffChannel: ({ context: { hotspot, stationChannel, followsStation } }) =>
      followsStation && stationChannel !== undefined && stationChannel !== hotspot?.channel,
  },
}).createMachine({
  id: 'simModuleHotspot',
  context: { hotspot: undefined, stationChannel: undefined, followsStation: true },
  on: {
    'chip.SAPSTART': { target: '.on', actions: ['remember', 'confirm'] },
    'chip.SAPSTOP': { target: '.off', actions: 'confirm' },
    'chip.reset': { target: '.off', actions: 'remember' },
    'chip.station': { actions: 'remember' },
    'chip.channelSwitch': { actions: 'remember' },
  },
  initial: 'off',
  states: {
    off: { entry: ['forget', 'offer'] },
    on: {
      entry: 'offer',
      always: { guard: 'isOffChannel', actions: ['switchChannel', 'offer'] },
    },
  },
});
