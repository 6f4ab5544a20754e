import type { Profile } from '../../../../machines/bluetooth/connection/events.js';
import type { Device } from '../../../../machines/bluetooth/gap/events.js';
import { BluetoothFailure, type Outcome } from '../../../../machines/bluetooth/outcome.js';
import type { ProfilesEvent } from '../../../../machines/bluetooth/profiles/events.js';
import type {
  Channel,
  Endpoint,
  Listener,
  Sockets,
} from '../../../../machines/bluetooth/profiles/sockets.js';
import { type Address, isAddress } from '../../../../protocols/bluetooth/address.js';
import type { Bridge } from '../../../bridge.js';
import type { Clock } from '../../../kernel/clock.js';
import type { Connections } from './connections.js';
import type { SdpClient } from './sdp-client.js';

/** What the port gives each of its profiles. */
export interface Surroundings {
  readonly clock: Clock;
  readonly sockets: GuardedSockets;
  readonly sdp: SdpClient;
  readonly connections: Connections;
  readonly emit: (event: ProfilesEvent | Outcome) => void;
}

/** A stack's sockets, on which a secure channel is only ever one with a paired device. */
export class GuardedSockets implements Sockets {
  constructor(
    private readonly sockets: Sockets,
    private readonly facts: Pick<Bridge, 'latest'>,
  ) {}

  device(address: Address): Device | undefined {
    return this.facts.latest('bluetooth.devices')?.devices.find((each) => each.address === address);
  }

  /** Throws unless a call of this profile may be made. */
  require(profile: Profile, address: Address): void {
    const { adapter, profiles = [] } = this.facts.latest('bluetooth.adapter') ?? {};
    if (!adapter || !profiles.includes(profile)) {
      throw new BluetoothFailure('invalid-state', `No adapter, or ${profile} is not initialised`);
    }
    if (!isAddress(address)) {
      throw new BluetoothFailure('invalid-argument', 'An address is like 00:11:22:AA:BB:CC');
    }
  }

  async connect(address: Address, endpoint: Endpoint, signal: AbortSignal): Promise<Channel> {
    if (!this.#admits(address, endpoint)) {
      throw new BluetoothFailure(
        'authentication-failed',
        `${address} is not paired; pair it first`,
      );
    }
    if (signal.aborted) throw new BluetoothFailure('cancelled', 'The attempt was given up');
    return this.sockets.connect(address, endpoint, signal);
  }

  listen(endpoint: Endpoint, accept: (channel: Channel) => void): Promise<Listener> {
    return this.sockets.listen(endpoint, (channel) => {
      if (this.#admits(channel.address, endpoint)) accept(channel);
      else void channel.close();
    });
  }

  publish: Sockets['publish'] = (record) => this.sockets.publish(record);

  #admits(address: Address, { secure }: Endpoint): boolean {
    return !secure || this.device(address)?.paired === true;
  }
}
