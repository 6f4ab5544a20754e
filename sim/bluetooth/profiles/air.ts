import type { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { sleep } from '../../../actors/kernel/clock.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import { MAX_RFCOMM_CHANNEL } from '../../../machines/bluetooth/profiles/limits.js';
import type {
  Channel,
  Endpoint,
  Listener,
  Sockets,
} from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { SDP_PSM, type ServiceRecord } from '../../../protocols/bluetooth/profiles/sdp.js';
import { simulatedDeviceMachine } from '../device.js';
import type { LinkReport } from '../piconet.js';
import { AIR_TIME_MS } from '../stack/radio.js';
import { PipeEnd } from './pipe.js';
import { serveRecords } from './sdp-server.js';

export const CAR_ADDRESS = '02:00:00:00:00:00';
/** L2CAP's default. */
const SIMULATED_MTU = 672;
const PAGE_TIMEOUT_MS = 5_120;

interface Station {
  listeners: Map<string, { secure: boolean; accept: (channel: Channel) => void }>;
  records: Set<ServiceRecord>;
}

const keyOf = (protocol: Endpoint['protocol'], channel: number): string => `${protocol} ${channel}`;

/** The channels between the car and the world's devices. They live and die with those devices' links. */
export class Air {
  readonly #stations = new Map<Address, Station>();
  /** With the device whose link carries each. */
  readonly #ends = new Map<PipeEnd, Address>();

  constructor(private readonly world: ActorSystem) {
    for (const type of ['peer.faded', 'peer.unlinked']) {
      world.bus.stream(type).subscribe((event) => this.#follow(event as LinkReport));
    }
  }

  /** What descriptors would be on a real stack: the ends and listeners that nobody has closed. */
  get openHandles(): number {
    const listeners = [...this.#stations.values()].map((station) => station.listeners.size);
    return listeners.reduce((sum, count) => sum + count, this.#ends.size);
  }

  /** The sockets of the car, or of one device. */
  socketsOf(own: Address): Sockets {
    const { records } = this.#station(own);
    return {
      connect: (address, endpoint, signal) => this.#connect(own, address, endpoint, signal),
      listen: (endpoint, accept) =>
        new Promise((resolve) => resolve(this.#listen(own, endpoint, accept))),
      publish(record) {
        records.add(record);
        return Promise.resolve({ close: () => Promise.resolve(void records.delete(record)) });
      },
    };
  }

  #station(address: Address): Station {
    const station = this.#stations.get(address) ?? { listeners: new Map(), records: new Set() };
    this.#stations.set(address, station);
    return station;
  }

  #listen(
    own: Address,
    { protocol, channel: wanted, secure }: Endpoint,
    accept: (channel: Channel) => void,
  ): Listener {
    const { listeners } = this.#station(own);
    const choices = wanted
      ? [wanted]
      : Array.from({ length: MAX_RFCOMM_CHANNEL }, (_, index) => index + 1);
    const channel = choices.find((each) => !listeners.has(keyOf(protocol, each)));
    if (!channel)
      throw new BluetoothFailure('busy', `Cannot listen on channel ${wanted}: it is in use`);
    const key = keyOf(protocol, channel);
    listeners.set(key, { secure, accept });
    return { channel, close: () => Promise.resolve(void listeners.delete(key)) };
  }

  async #connect(
    own: Address,
    address: Address,
    endpoint: Endpoint,
    signal: AbortSignal,
  ): Promise<Channel> {
    const { protocol, channel } = endpoint;
    const device = own === CAR_ADDRESS ? address : own;
    await this.#link(device, own !== CAR_ADDRESS, signal);
    const { listeners, records } = this.#station(address);
    const listener =
      protocol === 'l2cap' && channel === SDP_PSM
        ? { secure: false, accept: (end: Channel) => void serveRecords(end, records) }
        : listeners.get(keyOf(protocol, channel));
    if (!listener)
      throw new BluetoothFailure('rejected', `Nothing listens on channel ${channel} of ${address}`);
    if ((listener.secure || endpoint.secure) && !this.#radioOf(device)?.snapshot.context.bonded) {
      throw new BluetoothFailure('authentication-failed', `${device} is not paired with the car`);
    }
    const mtu = protocol === 'spp' ? Infinity : SIMULATED_MTU;
    const [near, far] = PipeEnd.pair(this.world.clock, [own, address], mtu, (end) =>
      this.#ends.delete(end),
    );
    this.#ends.set(near, device).set(far, device);
    listener.accept(far);
    return near;
  }

  /** Takes a round trip, and pages until there is a link. */
  async #link(address: Address, deviceCalls: boolean, signal: AbortSignal): Promise<void> {
    const { world } = this;
    const page = { type: 'piconet.page', address };
    for (let waited = 0; waited < PAGE_TIMEOUT_MS; waited += 2 * AIR_TIME_MS) {
      await sleep(world.clock, 2 * AIR_TIME_MS);
      if (signal.aborted) throw new BluetoothFailure('cancelled', 'The attempt was given up');
      const radio = this.#radioOf(address);
      if (radio?.snapshot.matches('linked')) return;
      if (deviceCalls) world.sendTo(radio?.id ?? '', { type: 'device.connect' });
      else world.send(page);
    }
    throw new BluetoothFailure(
      'unreachable',
      `${deviceCalls ? 'The car' : address} does not answer`,
    );
  }

  #radioOf(address: Address) {
    return this.world
      .actors()
      .filter(({ machine, ref }) => ref && machine === simulatedDeviceMachine.id)
      .map(({ id }) => ({ id, snapshot: this.world.snapshot(id, simulatedDeviceMachine) }))
      .find(({ snapshot }) => snapshot.context.identity.address === address);
  }

  #follow(report: LinkReport): void {
    const ending = 'reason' in report && report.reason === 'lost' ? 'lost' : 'closed';
    for (const [end, device] of this.#ends) {
      if (device === report.address) end.become(report.type === 'peer.faded' ? 'silent' : ending);
    }
  }
}
