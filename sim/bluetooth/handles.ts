import { defineActor } from '../../actors/kernel/subsystem.js';
import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Key, NotificationName } from '../../protocols/bluetooth/avrcp.js';
import { decodeEir, encodeEir } from '../../protocols/bluetooth/eir.js';
import { type DeviceAction, simulatedDeviceMachine } from './device.js';
import { type HeadsetAction, simulatedHeadsetMachine } from './headset.js';
import type { Identity } from './identities.js';
import { type PlayerAction, positionAt, simulatedPlayerMachine } from './player.js';
import { type Song, trackOf } from './playlist.js';
import type { Radio } from './stack/radio.js';

/** Adds a device's radio to the world, and gives what its owner can do and see. */
export function addDevice(
  world: ActorSystem,
  radio: Radio,
  id: string,
  identity: Identity,
  paired: boolean,
) {
  const { address } = identity;
  if (paired) {
    radio.known.set(address, identity);
    radio.bonds.add(address);
    radio.reportDevices();
  }
  const input = { identity, bonded: paired };
  world.add({ name: id, actors: [defineActor(id, simulatedDeviceMachine, input)] });
  const act = (type: DeviceAction['type']) => (): void => world.sendTo(id, { type });
  const state = () => world.snapshot(id, simulatedDeviceMachine);

  return {
    address,
    name: identity.name,
    connect: act('device.connect'),
    disconnect: act('device.disconnect'),
    /** Forgets the car, and asks it to pair. */
    pair: act('device.pair'),
    /** Goes out of range without a word. */
    leave: act('device.leave'),
    return: act('device.return'),
    get isConnected() {
      return state().matches('linked');
    },
    get isPaired() {
      return state().context.bonded;
    },
    get profiles() {
      return state().context.profiles;
    },
    /** The link as the device finds it. `carRole` is the car's, and `delay` its sink's. */
    get link() {
      const link = radio.links.get(address);
      const { badChannels } = radio.settings;
      return link && { carRole: link.role, sniff: link.sniff, delay: link.delay, badChannels };
    },
    /** What a search from the device finds of the car. */
    searchForCar() {
      const { discoverable, name, classOfDevice } = radio.adapter;
      if (discoverable === 'no') return undefined;
      return { classOfDevice, ...decodeEir(encodeEir({ name, ...radio.settings.eir })) };
    },
  };
}

export function addPlayer(world: ActorSystem, parent: string, address: string, eager: boolean) {
  const id = `${parent}Player`;
  world.add({
    name: parent,
    actors: [defineActor(id, simulatedPlayerMachine, { address, eager })],
  });
  const act = (action: PlayerAction): void => world.sendTo(id, action);
  const state = () => world.snapshot(id, simulatedPlayerMachine).context;

  return {
    play: () => act({ type: 'player.play' }),
    pause: () => act({ type: 'player.pause' }),
    stop: () => act({ type: 'player.stop' }),
    next: () => act({ type: 'player.next' }),
    previous: () => act({ type: 'player.previous' }),
    /** Replaces the playlist, and goes to its first song. */
    load: (songs: Song[]) => act({ type: 'player.load', songs }),
    setVolume: (volume: number) => act({ type: 'player.setVolume', volume }),
    get status() {
      return state().status;
    },
    /** Counted from 1. */
    get trackNumber() {
      return state().index + 1;
    },
    get title() {
      return trackOf(state()).title;
    },
    get positionMs() {
      return positionAt(state(), world.clock.now());
    },
    get volume() {
      return state().volume;
    },
    get repeat() {
      return state().settings.repeat;
    },
    get shuffle() {
      return state().settings.shuffle;
    },
  };
}

export function addHeadset(world: ActorSystem, parent: string, address: string) {
  const id = `${parent}Controls`;
  world.add({ name: parent, actors: [defineActor(id, simulatedHeadsetMachine, { address })] });
  const act = (action: HeadsetAction): void => world.sendTo(id, action);
  const state = () => world.snapshot(id, simulatedHeadsetMachine);

  return {
    playPause: () => act({ type: 'headset.playPause' }),
    tap: (key: Key) => act({ type: 'headset.tap', key }),
    setVolume: (volume: number) => act({ type: 'headset.setVolume', volume }),
    register: (notification: NotificationName) => act({ type: 'headset.register', notification }),
    get isSounding() {
      return state().matches('sounding');
    },
    /** What the car has told of its player. */
    get shown() {
      return state().context.shown;
    },
    /** The last key or notification that the car answered with "not implemented". */
    get lastDeclined() {
      return state().context.lastDeclined;
    },
  };
}
