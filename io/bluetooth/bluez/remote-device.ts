import type { A2dpProfile, StreamReported } from '../../../machines/bluetooth/a2dp/events.js';
import type { Profile } from '../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { SERVICES } from '../../../protocols/bluetooth/uuids.js';
import type { MirroredObject } from '../dbus/object-mirror.js';
import { numberOf, textOf } from './properties.js';
import type { BluezSystem } from './system.js';

/** The profiles that BlueALSA serves: the service at each end, and BlueALSA's names for ours. */
export const AUDIO_PROFILES = {
  a2dpSink: { ours: SERVICES.audioSink, theirs: SERVICES.audioSource, role: 'A2DP-sink' },
  a2dpSource: { ours: SERVICES.audioSource, theirs: SERVICES.audioSink, role: 'A2DP-source' },
  hfp: { ours: SERVICES.handsFree, theirs: SERVICES.audioGateway, role: 'HFP-HF' },
} as const;

export const A2DP_PROFILES = ['a2dpSink', 'a2dpSource'] as const;
/** In the order that they come up. */
export const BLUEZ_PROFILES = ['link', ...A2DP_PROFILES, 'avrcp', 'hfp'] as const;
export type BluezProfile = (typeof BLUEZ_PROFILES)[number];

export function isBluezProfile(profile: Profile): profile is BluezProfile {
  return BLUEZ_PROFILES.some((known) => known === profile);
}

/** One device, gathered from the objects that BlueZ and BlueALSA have for it. */
export class RemoteDevice {
  readonly address: Address;

  constructor(
    private readonly system: BluezSystem,
    readonly object: MirroredObject,
  ) {
    this.address = textOf(object.properties.Address);
  }

  static all(system: BluezSystem): RemoteDevice[] {
    return system.devices().map((object) => new RemoteDevice(system, object));
  }

  static find(system: BluezSystem, address: Address): RemoteDevice | undefined {
    const object = system.device(address);
    return object && new RemoteDevice(system, object);
  }

  /** Throws unless BlueZ knows the device and, if one is named, that profile is up. */
  static get(system: BluezSystem, address: Address, profile?: BluezProfile): RemoteDevice {
    const device = RemoteDevice.find(system, address);
    if (profile && !device?.isUp(profile)) {
      throw new BluetoothFailure('not-connected', `${address} has no ${profile} connection`);
    }
    if (device) return device;
    throw new BluetoothFailure('not-found', `${address} is not known; search for it first`);
  }

  isUp(profile: BluezProfile): boolean {
    if (this.object.properties.Connected !== true) return false;
    switch (profile) {
      case 'link':
        return true;
      case 'avrcp':
        return this.#control?.properties.Connected === true;
      case 'hfp':
        return this.#served('org.bluealsa.RFCOMM1', profile) !== undefined;
      default:
        return this.transport(profile) !== undefined && this.pcm(profile) !== undefined;
    }
  }

  transport(profile: A2dpProfile): MirroredObject | undefined {
    return this.system.bluez
      .find('org.bluez.MediaTransport1', this.object.path)
      .find(
        ({ properties }) => textOf(properties.UUID).toLowerCase() === AUDIO_PROFILES[profile].ours,
      );
  }

  pcm(profile: A2dpProfile): MirroredObject | undefined {
    return this.#served('org.bluealsa.PCM1', profile);
  }

  stream(profile: A2dpProfile): StreamReported | undefined {
    const { State, Codec, Configuration, Delay } = this.transport(profile)?.properties ?? {};
    if (!this.isUp(profile)) return undefined;
    return {
      type: 'stack.stream',
      profile,
      address: this.address,
      started: State === 'active',
      codecType: numberOf(Codec) ?? 0,
      configuration: [...((Configuration ?? []) as Iterable<number>)],
      delay: numberOf(Delay) ?? 0,
    };
  }

  /** The stream, if it has absolute volume. */
  get volumeControl(): MirroredObject | undefined {
    return A2DP_PROFILES.map((profile) => this.transport(profile)).find(
      (transport) => transport?.properties.Volume !== undefined,
    );
  }

  /** A phone has a player for each music app, and names the one that is addressed. */
  get player(): MirroredObject | undefined {
    const players = this.system.bluez.find('org.bluez.MediaPlayer1', this.object.path);
    const addressed = this.#control?.properties.Player;
    return players.find(({ path }) => path === addressed) ?? players[0];
  }

  get #control(): MirroredObject | undefined {
    return this.system.bluez.get(this.object.path, 'org.bluez.MediaControl1');
  }

  #served(name: string, profile: keyof typeof AUDIO_PROFILES): MirroredObject | undefined {
    return this.system
      .audioObjects(this.object, name)
      .find(({ properties }) => properties.Transport === AUDIO_PROFILES[profile].role);
  }
}
