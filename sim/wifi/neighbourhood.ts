import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { Secret } from '../../protocols/kernel/secret.js';
import { type MacAddress, parseAddress } from '../../protocols/wifi/address.js';
import type { Stage } from '../stage.js';
import { AccessPoint, type NetworkOptions } from './access-point.js';
import { Air } from './air.js';
import type { RadioOptions } from './radio.js';
import { type ClientOptions, SimulatedStation } from './station.js';

export const HOME_NETWORK = {
  ssid: 'Garage',
  passphrase: 'open-sesame',
  channel: 6,
  gateway: '192.168.4.1',
} as const;

/** Locally administered. */
const FIRST_ADDRESS: MacAddress = 0x02_db_00_00_00_01;
const DEFAULT_RSSI = -50;

interface DeviceOptions extends Partial<Pick<RadioOptions, 'rssi' | 'watchWindow' | 'monitor'>> {
  /** It stands in its actors' ids, after their kind. */
  name: string;
  address?: string | undefined;
}

export type AccessPointOptions = DeviceOptions &
  Pick<NetworkOptions, 'ssid'> &
  Partial<NetworkOptions> & { channel?: number };

export type StationOptions = DeviceOptions & ClientOptions;

/** The air, and the networks in range: the home network and two neighbours. */
export class Neighbourhood {
  readonly air: Air;
  readonly home: AccessPoint;
  #nextAddress = FIRST_ADDRESS;

  constructor(
    private readonly world: ActorSystem,
    seed: number,
  ) {
    this.air = new Air(world, seed);
    const passphrase = new Secret(HOME_NETWORK.passphrase);
    this.home = this.addAccessPoint({ ...HOME_NETWORK, name: 'wifi-home', passphrase, rssi: -42 });
    const neighbours = [
      {
        name: 'wifi-cafe',
        ssid: 'Café am Eck',
        channel: 11,
        rssi: -67,
        passphrase: new Secret('not-for-guests'),
      },
      { name: 'wifi-workshop', ssid: 'Workshop', channel: 1, rssi: -78 },
    ];
    for (const network of neighbours) this.addAccessPoint(network);
  }

  addAccessPoint(options: AccessPointOptions): AccessPoint {
    const { channel = HOME_NETWORK.channel, gateway = HOME_NETWORK.gateway, dhcp = true } = options;
    return new AccessPoint({ ...options, ...this.#radio(options), channel, gateway, dhcp });
  }

  addStation(options: StationOptions): SimulatedStation {
    return new SimulatedStation({ ...options, ...this.#radio(options), channel: undefined });
  }

  #radio({ address, rssi = DEFAULT_RSSI }: DeviceOptions) {
    const { world, air } = this;
    return {
      world,
      air,
      rssi,
      address: address ? parseAddress(address) : this.#nextAddress++,
    };
  }
}

const neighbourhoods = new WeakMap<ActorSystem, Neighbourhood>();

/** A world has one, made at the first call, so that all its radios share the air. */
export function neighbourhoodOf({ world, seed }: Pick<Stage, 'world' | 'seed'>): Neighbourhood {
  const neighbourhood = neighbourhoods.get(world) ?? new Neighbourhood(world, seed);
  neighbourhoods.set(world, neighbourhood);
  return neighbourhood;
}
