import type { PowerRelease } from '../../../../machines/wifi/station.js';
import { BROADCAST, isGroup, type MacAddress } from '../../../../protocols/wifi/address.js';
import { buildBlockAckRequest } from '../../../../protocols/wifi/block-ack-control.js';
import {
  type BlockAckAction,
  buildBlockAckAction,
  parseBlockAckAction,
} from '../../../../protocols/wifi/block-ack-frames.js';
import { servicePeriodLength } from '../../../../protocols/wifi/capabilities.js';
import {
  buildHeader,
  Flag,
  FrameType,
  MacHeader,
  Qos,
} from '../../../../protocols/wifi/mac-header.js';
import { ASSOCIATION_ID_BITS } from '../../../../protocols/wifi/management.js';
import { type EthernetPacket, toMsduBody } from '../../../../protocols/wifi/msdu.js';
import type { Indication } from '../receiver-context.js';
import type { Station } from '../stations/station.js';
import type { Receiver } from '../upper-mac/receiver.js';
import { Originator } from './originator.js';

/** For each sleeping station, and for group frames. Past it the oldest goes. */
export const MAX_POSTPONED = 32;

/** Sends a frame, with retries. Says whether it was acknowledged. */
export type Send = (mpdu: Buffer, isAggregated: boolean) => boolean;

interface Outgoing {
  packet: EthernetPacket;
  tid: number;
}

interface Peer {
  postponed: Outgoing[];
  originators: (Originator | undefined)[];
}

/** Turns packets into frames for a receiver's stations: port, power save, numbers, keys, BlockAck. */
export class TransmitPath {
  readonly counters = { refusedByPort: 0, droppedPostponed: 0 };
  /** Its own address on an access point; on a station, its access point's. */
  bssid: MacAddress = BROADCAST;
  /** Whether its data frames announce that it sleeps. */
  dozes = false;
  readonly #peers = new Map<MacAddress, Peer>();
  readonly #postponedGroup: Outgoing[] = [];

  constructor(
    private readonly receiver: Receiver,
    private readonly send: Send,
  ) {}

  get #address(): MacAddress {
    return this.receiver.context.address;
  }

  get #isAccessPoint(): boolean {
    return this.bssid === this.#address;
  }

  management(type: number, peer: MacAddress, body: Buffer): void {
    const { broadcast } = this.receiver.stations;
    const sequence = (this.receiver.stations.get(peer) ?? broadcast).sequences.take();
    const addresses = [peer, this.#address, this.#isAccessPoint ? this.bssid : peer];
    const header = buildHeader({ type, addresses, sequence });
    this.send(Buffer.concat([header, body]), false);
    this.receiver.sent({ header: new MacHeader(header), body }, peer);
  }

  packet(packet: EthernetPacket, tid: number): void {
    const { stations, context } = this.receiver;
    if (this.#isAccessPoint && isGroup(packet.destination)) {
      this.#postpone(this.#postponedGroup, { packet, tid });
      if (!stations.all().some(({ isDozing }) => isDozing)) this.releaseGroupFrames();
      return;
    }
    const station = stations.get(this.#isAccessPoint ? packet.destination : this.bssid);
    const isControl = packet.type === context.settings.controlEthertype;
    if (station?.port !== 'open' && !(station?.port === 'controlled' && isControl)) {
      this.counters.refusedByPort++;
    } else if (station.isDozing) this.#postpone(this.#peer(station).postponed, { packet, tid });
    else this.#sendData(station, { packet, tid });
  }

  /** A QoS Null frame, which carries only its flags. */
  announce(peer: MacAddress, qos = 0): void {
    const addresses = [peer, this.#address, this.bssid];
    this.send(buildHeader({ type: FrameType.qosNull, flags: this.#flags, addresses, qos }), false);
  }

  poll(associationId: number): void {
    const addresses = [this.bssid, this.#address];
    const frame = buildHeader({ type: FrameType.psPoll, flags: Flag.powerSave, addresses });
    frame.writeUInt16LE(associationId | ASSOCIATION_ID_BITS, 2);
    this.send(frame, false);
  }

  hasPostponed(peer: MacAddress): boolean {
    return (this.#peers.get(peer)?.postponed.length ?? 0) > 0;
  }

  /** While a station sleeps, group frames wait for the beacon that it wakes for. */
  releaseGroupFrames(): void {
    const { sequences, key } = this.receiver.stations.broadcast;
    for (const { packet } of this.#postponedGroup.splice(0)) {
      const addresses = [packet.destination, this.#address, packet.source];
      const fields = { type: FrameType.data, flags: Flag.fromDs, addresses };
      const header = buildHeader({ ...fields, sequence: sequences.take() });
      const body = toMsduBody(packet);
      this.send(key ? key.seal(header, body) : Buffer.concat([header, body]), false);
    }
  }

  endAgreement(peer: MacAddress, tid: number): void {
    this.#peers.get(peer)?.originators[tid]?.end();
  }

  /** Must be shown everything that the receiver indicates. */
  follow(indication: Indication): void {
    const { peer } = indication;
    if (indication.type === 'agreement.send') this.#sendAction(peer, indication.action);
    else if (indication.type === 'power.release') this.#release(peer, indication.occasion);
    else if (indication.type === 'management' && indication.route === 'block-ack') {
      const action = parseBlockAckAction(indication.frame.body);
      if (action) this.#peers.get(peer)?.originators[action.tid]?.receive(action);
    } else if (indication.type === 'port.changed') {
      for (const originator of this.#peers.get(peer)?.originators.splice(0) ?? [])
        originator?.stop();
      if (indication.state === 'closed') this.#peers.delete(peer);
    }
  }

  get #flags(): number {
    if (this.#isAccessPoint) return Flag.fromDs;
    return Flag.toDs | (this.dozes ? Flag.powerSave : 0);
  }

  #peer({ address }: Station): Peer {
    const peer = this.#peers.get(address) ?? { postponed: [], originators: [] };
    this.#peers.set(address, peer);
    return peer;
  }

  #postpone(queue: Outgoing[], outgoing: Outgoing): void {
    if (queue.push(outgoing) <= MAX_POSTPONED) return;
    queue.shift();
    this.counters.droppedPostponed++;
  }

  #release(address: MacAddress, occasion: PowerRelease['occasion']): void {
    const station = this.receiver.stations.get(address);
    if (!station) return;
    const { postponed } = this.#peer(station);
    const limits = { awake: Infinity, poll: 1, trigger: servicePeriodLength(station.capabilities) };
    const batch = postponed.splice(0, limits[occasion]);
    const ending = occasion === 'trigger' ? Qos.endOfServicePeriod : 0;
    for (const [index, outgoing] of batch.entries()) {
      const isLast = index === batch.length - 1;
      const hasMore = occasion !== 'awake' && (!isLast || postponed.length > 0);
      this.#sendData(station, outgoing, hasMore ? Flag.moreData : 0, isLast ? ending : 0);
    }
    if (occasion === 'awake') return;
    // The station stays awake until it has an answer.
    if (batch.length === 0) this.announce(address, ending);
    station.send({ type: 'power.served' });
  }

  #sendData(station: Station, { packet, tid }: Outgoing, flags = 0, qos = 0): void {
    const isControl = packet.type === this.receiver.context.settings.controlEthertype;
    const originator =
      isControl || !station.capabilities.qos ? undefined : this.#originator(station, tid);
    originator?.noteTraffic();
    const far = this.#isAccessPoint ? packet.source : packet.destination;
    const series = station.capabilities.qos ? tid : undefined;
    const header = buildHeader({
      type: station.capabilities.qos ? FrameType.qosData : FrameType.data,
      flags: this.#flags | flags,
      addresses: [station.address, this.#address, far],
      sequence: station.sequences.take(series),
      qos: tid | qos,
    });
    // The other end has no key yet if it is still waiting for the last handshake message.
    const key = isControl ? undefined : station.keys.transmit;
    const body = toMsduBody(packet);
    const isAggregated = originator?.isActive ?? false;
    const mpdu = key ? key.seal(header, body) : Buffer.concat([header, body]);
    if (!this.send(mpdu, isAggregated) && isAggregated) this.#giveUp(station, tid);
    if (isControl) station.observeEapol(packet.payload, 'sent');
  }

  /** Tells the recipient not to wait for anything sent so far. */
  #giveUp(station: Station, tid: number): void {
    const addresses = [station.address, this.#address];
    const body = buildBlockAckRequest({ tid, start: station.sequences.peek(tid) });
    this.send(
      Buffer.concat([buildHeader({ type: FrameType.blockAckRequest, addresses }), body]),
      false,
    );
  }

  #originator(station: Station, tid: number): Originator {
    const send = (action: BlockAckAction): void => this.#sendAction(station.address, action);
    const { originators } = this.#peer(station);
    return (originators[tid] ??= new Originator(this.receiver.context, station, tid, send));
  }

  #sendAction(peer: MacAddress, action: BlockAckAction): void {
    this.management(FrameType.action, peer, buildBlockAckAction(action));
  }
}
