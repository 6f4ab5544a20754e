import {
  BROADCAST,
  formatAddress,
  isGroup,
  type MacAddress,
  withoutGroupBit,
} from '../../../../protocols/wifi/address.js';
import type { Fate } from '../../../../protocols/wifi/fates.js';
import { Flag, FrameType, type MacHeader } from '../../../../protocols/wifi/mac-header.js';
import { isAssociationResponse, isRobust } from '../../../../protocols/wifi/management.js';
import type { ReceivedPacket } from '../../../../protocols/wifi/msdu.js';
import { usesExtendedIv } from '../../../../protocols/wifi/security/frame-cipher.js';
import { parseDirectLinkChange } from '../../../../protocols/wifi/security/tdls.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import { AddressMap } from '../address-map.js';
import { LISTENING_ADAPTER } from '../device/network-device.js';
import { MAX_LINKS } from '../link-journal.js';
import type { ReceivedFrame } from '../received-frame.js';
import type { Indication, Surroundings } from '../receiver-context.js';
import { Reception, type WindowEvidence } from '../reception.js';
import { concernsLink } from '../upper-mac/management-path.js';
import { Receiver } from '../upper-mac/receiver.js';
import type { Stream } from './evidence/scoreboard.js';

export interface CaptureSink {
  deliver(packet: ReceivedPacket, frame: ReceivedFrame): void;
  settle(frame: ReceivedFrame, fate: Fate): void;
}

/**
 * A receiver for each device in a capture. What one of them accepts, the other is told that it sent.
 * One more receiver, with the broadcast address, takes group frames once on behalf of all.
 */
export class EveryReceiver {
  readonly #receivers = new AddressMap<Receiver>();
  readonly #listener: Receiver;

  /** With a `viewpoint`, only that device's results count. Its peers still run, for its keys. */
  constructor(
    private readonly surroundings: Surroundings,
    private readonly sink: CaptureSink,
    private readonly viewpoint?: MacAddress,
  ) {
    const settings = { ...surroundings.settings, infers: true, maxStations: MAX_LINKS };
    this.#listener = this.#create(
      viewpoint ?? BROADCAST,
      viewpoint === undefined ? { ...surroundings, settings } : surroundings,
    );
  }

  keysFor(frame: ReceivedFrame): readonly TemporalKey[] {
    const { header } = frame;
    if (!this.#isRelevant(header)) return [];
    const receiver = header.isGroupAddressed
      ? this.#listener
      : this.#receivers.get(header.receiver);
    if (receiver) return receiver.keysFor(frame);
    const { temporalKeys, wepKeys } = this.surroundings.keyring;
    return usesExtendedIv(frame) ? temporalKeys : wepKeys;
  }

  receive(frame: ReceivedFrame): void {
    const { header } = frame;
    if (!this.#isRelevant(header)) return this.sink.settle(frame, 'not-for-us');
    if (frame.arrival.reception & Reception.recordedTwice) return this.#settleDouble(frame);
    if (header.type === FrameType.blockAck) {
      this.#receivers.get(withoutGroupBit(header.transmitter))?.sent(frame, header.receiver);
    }
    if (header.isGroupAddressed) return this.#receiveGroup(frame);
    const receiver = this.#receivers.get(header.receiver) ?? this.#receiverForFirst(frame);
    if (receiver) receiver.receive(frame);
    else if (this.viewpoint !== undefined) this.sink.settle(frame, 'not-for-us');
    else if (header.carriesMsdu) this.sink.settle(frame, 'table-full');
    else if (header.kind === 'management') this.#listener.receive(frame);
    else this.sink.settle(frame, header.kind === 'data' ? 'null' : 'control');
  }

  /** Only an agreement that the receiver has takes evidence. */
  inform({ transmitter, receiver, tid }: Stream, evidence: WindowEvidence): void {
    this.#receivers.get(receiver)?.stations.get(transmitter)?.agreements[tid]?.inform(evidence);
  }

  flush(): void {
    for (const receiver of this.#receivers.values()) receiver.flush();
  }

  #settleDouble(frame: ReceivedFrame): void {
    const { kind, carriesMsdu, isGroupAddressed, transmitter, receiver } = frame.header;
    const { viewpoint } = this;
    if (!isGroupAddressed && receiver !== (viewpoint ?? receiver))
      return this.sink.settle(frame, 'not-for-us');
    if (kind !== 'management' && !carriesMsdu)
      return this.sink.settle(frame, kind === 'data' ? 'null' : 'control');
    const fate = carriesMsdu ? 'duplicate' : 'repeated-management';
    const end = isGroupAddressed ? (viewpoint ?? BROADCAST) : receiver;
    const journal =
      carriesMsdu || !isGroupAddressed
        ? this.surroundings.journals.find(transmitter, end)
        : undefined;
    if (journal && carriesMsdu) journal.dataFrames++;
    journal?.count(frame, fate);
    this.sink.settle(frame, fate);
  }

  #isRelevant({ receiver, transmitter, isGroupAddressed }: MacHeader): boolean {
    const { viewpoint } = this;
    if (viewpoint === undefined || receiver === viewpoint) return true;
    const isOwn = withoutGroupBit(transmitter) === viewpoint;
    return isGroupAddressed ? !isOwn : isOwn;
  }

  /** Probes make no receiver, and attempts to join only while there is room: both come in floods. */
  #receiverForFirst(frame: ReceivedFrame): Receiver | undefined {
    const { header } = frame;
    const isAttempt = header.kind === 'management' && concernsLink(frame);
    const hasRoom = this.surroundings.journals.size < MAX_LINKS / 2;
    const isWorthIt =
      header.carriesMsdu || isAssociationResponse(header.type) || (isAttempt && hasRoom);
    return isWorthIt ? this.#receiverAt(header.receiver) : undefined;
  }

  #receiveGroup(frame: ReceivedFrame): void {
    const { header } = frame;
    if (this.viewpoint !== undefined) return this.#listener.receive(frame);
    if (header.kind === 'management' && isRobust(header.type, frame.body)) {
      const [first = this.#listener, ...others] = this.#membersOf(header.transmitter);
      for (const member of others) member.overhear(frame);
      return first.receive(frame);
    }
    const needsMember = header.direction === Flag.fromDs && !this.surroundings.settings.infers;
    if (needsMember && this.#membersOf(header.transmitter, 'open').length === 0) {
      return this.sink.settle(frame, 'not-associated');
    }
    this.#listener.receive(frame);
  }

  #membersOf(accessPoint: MacAddress, least: 'controlled' | 'open' = 'controlled'): Receiver[] {
    const stations = this.#receivers.get(accessPoint)?.stations.all() ?? [];
    return stations
      .filter(({ port }) => port === 'open' || port === least)
      .flatMap(({ address }) => this.#receivers.get(address) ?? []);
  }

  #receiverAt(address: MacAddress): Receiver | undefined {
    const known = this.#receivers.get(address);
    const { size } = this.surroundings.journals;
    if (known || isGroup(address) || Math.max(size, this.#receivers.size) >= MAX_LINKS)
      return known;
    return this.#create(address, this.surroundings);
  }

  #create(address: MacAddress, surroundings: Surroundings): Receiver {
    const { sink } = this;
    const counts = address === (this.viewpoint ?? address);
    const receiver: Receiver = new Receiver(
      counts ? surroundings : { ...surroundings, watchWindow: undefined },
      {
        address,
        name: address === BROADCAST ? 'group' : formatAddress(address),
        adapter: LISTENING_ADAPTER,
        host: {
          deliver: (packet, frame) => (counts ? sink.deliver(packet, frame) : undefined),
          settle: (frame, fate) => sink.settle(frame, counts ? fate : 'not-for-us'),
          indicate: (indication) => this.#relay(receiver, indication),
        },
      },
    );
    receiver.device.command('device.open');
    receiver.device.setFilter({ promiscuous: true });
    this.#receivers.set(address, receiver);
    return receiver;
  }

  /** Any leg of a message through the access point will do, for both ends. */
  #followDirectLink(payload: Buffer): void {
    const change = parseDirectLinkChange(payload);
    if (!change) return;
    for (const [own, peer] of [change.ends, [change.ends[1], change.ends[0]] as const]) {
      if (change.type === 'setUp') {
        this.#receiverAt(own)?.stations.register(peer)?.linkDirectly(change.createKey?.());
      } else {
        this.#receivers
          .get(own)
          ?.stations.get(peer)
          ?.leave(`TDLS teardown, reason ${change.reason}`, 'peer');
      }
    }
  }

  #relay(from: Receiver, indication: Indication): void {
    const { address } = from.context;
    const { peer } = indication;
    if (address === BROADCAST) return;
    switch (indication.type) {
      case 'management':
        if (!from.stations.get(peer) || indication.route === 'scan') return;
        return this.#receiverAt(peer)?.sent(indication.frame, address);
      case 'eapol':
        return this.#receivers
          .get(peer)
          ?.stations.get(address)
          ?.observeEapol(indication.payload, 'sent');
      case 'tdls':
        return this.#followDirectLink(indication.payload);
      case 'groupKey':
        return void this.#receivers
          .get(BROADCAST)
          ?.stations.register(peer)
          ?.keys.installGroup(indication.create());
      case 'power.release':
        return from.stations.get(peer)?.send({ type: 'power.served' });
      case 'port.changed': {
        if (!indication.inferred) return;
        const otherEnd = this.#receiverAt(peer)?.stations.register(address);
        if (otherEnd?.port !== 'closed') return;
        if (indication.state === 'open') return otherEnd.inferOpen();
        return otherEnd.send({ type: 'station.handshakeHeard' });
      }
      default:
        return;
    }
  }
}
