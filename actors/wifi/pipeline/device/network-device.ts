import {
  type DeviceEvent,
  type DeviceOutput,
  networkDeviceMachine,
} from '../../../../machines/wifi/network-device.js';
import { BROADCAST, isGroup, type MacAddress } from '../../../../protocols/wifi/address.js';
import type { DropReason } from '../../../../protocols/wifi/fates.js';
import { ETHERNET_HEADER, type EthernetPacket } from '../../../../protocols/wifi/msdu.js';
import type { Spawned, Spawner } from '../../../kernel/spawner.js';

const WDS_PORTS = 6;
export const QUEUE_STOP_MARK = 48;
export const QUEUE_WAKE_MARK = 16;
/** Ethernet's shortest frame, without its FCS. */
const SHORTEST_FRAME = 60;

/** The hardware under a network device. */
export interface Adapter {
  /** Both say whether it worked. */
  enable(): boolean;
  reset(): boolean;
  disable(): void;
  /** False when it has no room: the packet is offered again at `resume`. */
  transmit(packet: EthernetPacket, port: number, priority: number): boolean;
}

/** For a device that only receives, as in a capture, which cannot be answered. */
export const LISTENING_ADAPTER: Adapter = {
  enable: () => true,
  reset: () => true,
  disable: () => undefined,
  transmit: () => false,
};

export interface AddressFilter {
  promiscuous?: boolean;
  allMulticast?: boolean;
  list?: readonly MacAddress[];
}

const noCounts = () => ({
  rxPackets: 0,
  rxBytes: 0,
  rxDropped: 0,
  txPackets: 0,
  txBytes: 0,
  txDropped: 0,
  txErrors: 0,
});

export type PortCounters = ReturnType<typeof noCounts>;

interface Queued {
  packet: EthernetPacket;
  port: number;
  priority: number;
}

type Command = Extract<DeviceEvent['type'], `device.${string}` | `carrier.${string}`>;

/** The queue, filters and counters of a network interface, gated by its chart. */
export class NetworkDevice {
  /** Called when a stopped queue takes packets again. */
  onWake: (() => void) | undefined;
  readonly counters = { refusedWdsPeers: 0 };
  readonly #actor: Spawned<typeof networkDeviceMachine>;
  readonly #address: MacAddress;
  readonly #ports: PortCounters[] = [];
  readonly #wdsPeers: MacAddress[] = [];
  readonly #queue: Queued[] = [];
  #multicastList: readonly MacAddress[] = [];

  constructor(
    actors: Spawner,
    { name, address }: { name: string; address: MacAddress },
    private readonly adapter: Adapter,
  ) {
    this.#address = address;
    this.#actor = actors.spawn(`device:${name}`, networkDeviceMachine, undefined, (output) =>
      this.#obey(output),
    );
  }

  get state() {
    return this.#actor.getSnapshot().value;
  }

  /** Its regions, while it is up and not blocked. */
  get #usable() {
    const { state } = this;
    return typeof state === 'object' && 'up' in state && state.up.access === 'free'
      ? state.up
      : undefined;
  }

  command(type: Command): void {
    this.#actor.send({ type });
    this.resume();
  }

  /** Port 0 is the interface itself; 1 to 6 are its WDS links. */
  countersOf(port: number): PortCounters {
    return (this.#ports[port] ??= noCounts());
  }

  /** The port of a 4-address peer. Past the sixth, they share port 0. */
  wdsPortOf(peer: MacAddress): number {
    if (!this.#wdsPeers.includes(peer)) {
      if (this.#wdsPeers.length < WDS_PORTS) this.#wdsPeers.push(peer);
      else this.counters.refusedWdsPeers++;
    }
    return this.#wdsPeers.indexOf(peer) + 1;
  }

  wdsPeerOf(port: number): MacAddress | undefined {
    return this.#wdsPeers[port - 1];
  }

  /** False while the device is down or blocked. */
  setFilter({ promiscuous = false, allMulticast = false, list = [] }: AddressFilter): boolean {
    if (!this.#usable) return false;
    this.#multicastList = [...list];
    this.#actor.send({ type: 'filter.set', promiscuous, allMulticast, listLength: list.length });
    return true;
  }

  /** Counts a packet, and says why it must not go up, if so. */
  receive(
    packet: EthernetPacket,
    port: number,
    length = packet.payload.length,
  ): DropReason | undefined {
    const counters = this.countersOf(port);
    const filter = this.#usable?.filter;
    // A WDS link is a bridge port, which takes every destination.
    if (filter === 'promiscuous' || (filter && (port > 0 || this.#wants(packet, filter)))) {
      counters.rxPackets++;
      counters.rxBytes += ETHERNET_HEADER + length;
      return undefined;
    }
    counters.rxDropped++;
    return filter ? 'filtered' : 'device-down';
  }

  /** False if the packet was refused: no carrier, a stopped queue, or a device that is not up. */
  transmit(packet: EthernetPacket, { port = 0, priority = 0 } = {}): boolean {
    const up = this.#usable;
    if (up?.carrier !== 'on' || up.queue === 'stopped') {
      this.countersOf(port).txDropped++;
      return false;
    }
    this.#queue.push({ packet, port, priority });
    if (this.#queue.length >= QUEUE_STOP_MARK) this.#actor.send({ type: 'queue.filled' });
    this.resume();
    return true;
  }

  /** Hands the adapter as many queued packets as it takes. */
  resume(): void {
    for (let next; this.#usable && (next = this.#queue.shift());) {
      const { packet, port, priority } = next;
      if (!this.adapter.transmit(padded(packet), port, priority)) {
        this.#queue.unshift(next);
        break;
      }
      const counters = this.countersOf(port);
      counters.txPackets++;
      counters.txBytes += ETHERNET_HEADER + packet.payload.length;
    }
    if (this.#usable?.queue === 'stopped' && this.#queue.length < QUEUE_WAKE_MARK) {
      this.#actor.send({ type: 'queue.drained' });
    }
  }

  #wants({ destination }: EthernetPacket, filter: 'list' | 'allMulticast'): boolean {
    if (!isGroup(destination)) return destination === this.#address;
    return (
      destination === BROADCAST ||
      filter === 'allMulticast' ||
      this.#multicastList.includes(destination)
    );
  }

  #obey({ type }: DeviceOutput): void {
    if (type === 'adapter.enable' || type === 'adapter.reset') {
      const worked = type === 'adapter.enable' ? this.adapter.enable() : this.adapter.reset();
      this.#actor.send({ type: worked ? 'adapter.ready' : 'adapter.failed' });
    } else if (type === 'adapter.disable') {
      for (const { port } of this.#queue.splice(0)) this.countersOf(port).txDropped++;
      this.#multicastList = [];
      this.adapter.disable();
    } else if (type === 'queue.timedOut') this.countersOf(this.#queue[0]?.port ?? 0).txErrors++;
    else this.onWake?.();
  }
}

/** With zeros, so that no stale memory goes on the air. */
function padded(packet: EthernetPacket): EthernetPacket {
  const least = SHORTEST_FRAME - ETHERNET_HEADER;
  if (packet.payload.length >= least) return packet;
  return { ...packet, payload: Buffer.concat([packet.payload], least) };
}
