import { isGroup, type MacAddress } from '../../../../protocols/wifi/address.js';
import type { DropReason } from '../../../../protocols/wifi/fates.js';
import { BOTH_DS, Flag } from '../../../../protocols/wifi/mac-header.js';
import {
  Ethertype,
  isLengthFrame,
  type Msdu,
  readBehindMeshControl,
  ReceivedPacket,
  splitAmsdu,
} from '../../../../protocols/wifi/msdu.js';
import { type Span, spanOf } from '../../../../protocols/wifi/span.js';
import type { NetworkDevice } from '../device/network-device.js';
import type { ReceivedFrame } from '../received-frame.js';
import { type ReceiverContext, settle } from '../receiver-context.js';
import type { Downstream, Station } from '../stations/station.js';
import { Defragmenter } from './defragmenter.js';
import { MichaelCheck } from './michael-check.js';

/** The group address of 802.1X. */
const PORT_ACCESS_ENTITIES: MacAddress = 0x0180_c200_0003;
const LLC_LENGTH = 3;
/** 802.11-2020, table 9-25. A chip with Ethernet-sized buffers takes less, but a capture cannot show that. */
const LONGEST_MSDU = 2304;

/** From the reorder window to the network device: replay check, fragments, Michael, A-MSDU, port. */
export class MsduPath implements Downstream {
  readonly #defragmenter: Defragmenter;
  readonly #michael: MichaelCheck;
  readonly #packet = new ReceivedPacket();

  constructor(
    private readonly context: ReceiverContext,
    private readonly device: NetworkDevice,
    private readonly findStation: (address: MacAddress) => Station | undefined,
  ) {
    this.#defragmenter = new Defragmenter(context);
    this.#michael = new MichaelCheck(context);
  }

  process(station: Station, frame: ReceivedFrame): void {
    const { context } = this;
    const { header, key, packetNumber } = frame;
    if (frame.isCut) return settle(context, frame, 'cut-short');
    if (frame.protection === 'no-key') {
      return settle(
        context,
        frame,
        station.journal.keys.outcome === 'wrong' ? 'wrong-key' : 'no-key',
      );
    }
    if (key?.isReplay(header, packetNumber)) return settle(context, frame, 'replay');
    if (key?.cipher !== 'TKIP') key?.advance(header, packetNumber);
    if (!header.isFragment) {
      return settle(
        context,
        frame,
        this.#deliverMsdu(station, frame, frame.content) ?? 'delivered',
      );
    }
    if (header.isGroupAddressed) return settle(context, frame, 'group-fragment');

    const fragments = this.#defragmenter.add(frame);
    if (!fragments) return;
    const body = Buffer.concat(fragments.map((fragment) => fragment.body));
    const fault = this.#deliverMsdu(station, frame, spanOf(body));
    for (const fragment of fragments) {
      settle(context, fragment, fault ?? (fragment === frame ? 'delivered' : 'reassembled'));
    }
  }

  /** The hole before it may be only in the capture, and the devices then go on to the new key. */
  preview(station: Station, frame: ReceivedFrame): void {
    const { header, content, protection } = frame;
    if (!this.context.settings.infers || protection === 'no-key') return;
    const { destination, source } = header;
    if (destination !== this.context.address || header.isAmsdu) return;
    this.#showHandshake(station, frame, this.#packet.read(destination, source, content));
  }

  forget(station?: Station): void {
    this.#defragmenter.forget(station?.address);
  }

  #deliverMsdu(station: Station, frame: ReceivedFrame, whole: Span): DropReason | undefined {
    const { header, key } = frame;
    const body = key?.cipher === 'TKIP' ? this.#michael.verify(frame, key, whole) : whole;
    if (typeof body === 'string') return body;
    if (key?.cipher === 'TKIP') key.advance(header, frame.packetNumber);
    if (header.isAmsdu) return this.#deliverAmsdu(station, frame, body);
    if (header.hasFourAddresses) station.usesFourAddresses = true;
    return this.#deliver(station, frame, header, body);
  }

  #deliverAmsdu(station: Station, frame: ReceivedFrame, body: Span): DropReason | undefined {
    const { header, key } = frame;
    const isForbidden =
      key?.isWep === true ||
      key?.cipher === 'TKIP' ||
      header.isGroupAddressed ||
      (header.hasFourAddresses && !station.usesFourAddresses);
    const subframes = isForbidden ? undefined : splitAmsdu(body);
    if (!subframes) return 'bad-amsdu';

    let fault: DropReason | undefined;
    for (const subframe of subframes) {
      const isBad =
        subframe.end - subframe.start > LONGEST_MSDU || isForgedSubframe(frame, subframe);
      const reason = isBad ? 'bad-amsdu' : this.#deliver(station, frame, subframe, subframe);
      fault ??= reason;
    }
    if (frame.packets === 0) return fault;
    station.journal.skippedSubframes += subframes.length - frame.packets;
    return undefined;
  }

  #deliver(
    station: Station,
    frame: ReceivedFrame,
    ends: Pick<Msdu, 'destination' | 'source'>,
    msdu: Span,
  ): DropReason | undefined {
    const { address, settings, host } = this.context;
    const { header } = frame;
    if (msdu.end - msdu.start < LLC_LENGTH) return 'malformed';
    const mayBeMesh = header.isQos && (header.isGroupAddressed || header.direction === BOTH_DS);
    const packet = this.#packet.read(ends.destination, ends.source, msdu);
    if (mayBeMesh) readBehindMeshControl(msdu, packet);

    if (packet.type === settings.controlEthertype) {
      if (packet.destination !== address && packet.destination !== PORT_ACCESS_ENTITIES) {
        return 'misaddressed-eapol';
      }
      if (header.isGroupAddressed && packet.destination === address) return 'misaddressed-eapol';
    } else {
      if (station.port !== 'open') return 'port-controlled';
      if (!frame.key && station.isSecured) return 'unprotected';
    }
    if (header.isGroupAddressed && packet.source === address) return 'own-multicast';
    const port = header.hasFourAddresses ? this.device.wdsPortOf(station.address) : 0;
    const refusal = this.device.receive(packet, port, packet.end - packet.start);
    if (refusal) return refusal;

    frame.packets++;
    frame.hasLengthField ||= isLengthFrame(packet);
    if (header.direction === Flag.toDs) {
      frame.destinationIndex = this.findStation(packet.destination)?.index;
    }
    station.journal.delivered++;
    host.deliver(packet, frame, port);
    if (packet.type === Ethertype.eapol) this.#showHandshake(station, frame, packet);
    else if (packet.type === Ethertype.tdls) {
      host.indicate({ type: 'tdls', peer: station.address, payload: packet.payload });
    }
    return undefined;
  }

  #showHandshake(station: Station, frame: ReceivedFrame, packet: ReceivedPacket): void {
    if (packet.type !== Ethertype.eapol || frame.header.isGroupAddressed || frame.isSeenByHandshake)
      return;
    const { payload } = packet;
    frame.isSeenByHandshake = true;
    station.observeEapol(payload, 'received');
    this.context.host.indicate({ type: 'eapol', peer: station.address, payload });
  }
}

/** A subframe may name other devices only where the frame goes to or comes from a bridge. */
function isForgedSubframe({ header }: ReceivedFrame, { destination, source }: Msdu): boolean {
  const isForOther = destination !== header.receiver && !isGroup(destination);
  const isFromOther = source !== header.transmitter;
  return (isForOther && !header.has(Flag.toDs)) || (isFromOther && !header.has(Flag.fromDs));
}
