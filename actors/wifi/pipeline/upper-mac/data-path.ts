import { BROADCAST } from '../../../../protocols/wifi/address.js';
import type { Fate } from '../../../../protocols/wifi/fates.js';
import { Flag, Qos } from '../../../../protocols/wifi/mac-header.js';
import { ethertypeOf } from '../../../../protocols/wifi/msdu.js';
import { usesExtendedIv } from '../../../../protocols/wifi/security/frame-cipher.js';
import type { Recipient } from '../block-ack/recipient.js';
import type { ReceivedFrame } from '../received-frame.js';
import { type ReceiverContext, settle } from '../receiver-context.js';
import { Reception } from '../reception.js';
import type { StationTable } from '../stations/station-table.js';
import type { Downstream, Station } from '../stations/station.js';

/** The first steps of a data frame: its sender, the duplicate filter, power save, reordering. */
export class DataPath {
  constructor(
    private readonly context: ReceiverContext,
    private readonly stations: StationTable,
    private readonly downstream: Downstream,
    /** Whether the receiver was seen to associate with an access point, and still is. */
    private readonly isClient: () => boolean,
  ) {}

  receive(frame: ReceivedFrame, known: Station | undefined): void {
    const { header } = frame;
    const mayInfer = (known?.port ?? 'closed') === 'closed' && this.#mayInfer(frame, known);
    const station = mayInfer ? this.#infer(frame) : known;
    frame.stationIndex = station?.index;
    if (header.carriesMsdu) {
      frame.journal =
        station?.journal ?? this.context.journals.of(header.transmitter, this.context.address);
      if (frame.journal) frame.journal.dataFrames++;
    }
    const absence = mayInfer ? 'table-full' : 'not-associated';
    const fate = station ? this.#admit(station, frame) : this.#refuse(frame, absence, undefined);
    if (fate) return settle(this.context, frame, fate);
    if (station) this.#reorder(station, frame);
  }

  #mayInfer(frame: ReceivedFrame, known: Station | undefined): boolean {
    const { header } = frame;
    if (!header.carriesMsdu) return false;
    const { settings, address } = this.context;
    if (settings.infers && this.#isControlPacket(frame)) return true;
    // A client has one access point, but may be on its way to the next, or have direct links.
    const isDirect =
      header.direction === 0 && !header.isGroupAddressed && frame.protection !== 'clear';
    const mayBePeer = settings.infers && (isDirect || known?.isAssociating);
    if (!header.has(Flag.toDs) && this.isClient() && !mayBePeer) return false;
    // Ad hoc peers never associate.
    if (header.direction === 0) return true;
    // Any access point in range sends group frames, so they do not show which one is ours.
    const isHearsay = header.isGroupAddressed && header.direction === Flag.fromDs;
    return settings.infers && (!isHearsay || address === BROADCAST);
  }

  #isControlPacket({ header, protection, content }: ReceivedFrame): boolean {
    const isReadable = protection === 'clear' && !header.isGroupAddressed;
    return isReadable && ethertypeOf(content) === this.context.settings.controlEthertype;
  }

  #infer(frame: ReceivedFrame): Station | undefined {
    const station = this.stations.register(frame.header.transmitter);
    if (station && this.#isControlPacket(frame)) {
      station.send({ type: 'station.handshakeHeard' });
    } else if (station && (station.isUndecided || this.context.settings.infers)) {
      station.usesFourAddresses = frame.header.hasFourAddresses;
      station.journal.keys.isDirect = frame.header.direction === 0;
      station.noteTraffic();
    }
    return station;
  }

  /** The frame's fate, if it gets no further. */
  #admit(station: Station, frame: ReceivedFrame): Fate | undefined {
    const { header, protection } = frame;
    const { journal } = station;
    if (header.carriesMsdu) {
      journal.isFromAccessPoint ??= header.has(Flag.fromDs);
      if (protection !== 'clear' && !frame.isCut) journal.keys.usesWep = !usesExtendedIv(frame);
      if (frame.arrival.reception & Reception.missed) {
        this.#agreementOf(station, frame)?.expect(header.sequence);
        return 'not-received';
      }
      // Before the duplicate filter, so that a damaged copy does not shut out its repeat.
      if (protection === 'failed') return this.#refuseUnopened(station, frame);
      if (station.duplicates.isDuplicate(header)) return 'duplicate';
    }
    if (header.direction === Flag.toDs) station.notePower(header);
    if (station.port === 'closed') return this.#refuse(frame, 'not-associated', station);
    if (!header.carriesMsdu) {
      station.usesFourAddresses ||= header.hasFourAddresses;
      return 'null';
    }
    if (protection === 'decrypted') {
      journal.decrypted++;
      journal.keys.noteOpened();
    } else if (protection === 'no-key' && !frame.isCut)
      journal.keys.noteShut(frame.arrival.number, false);
    if (protection !== 'clear') station.noteProtected(frame);
    return undefined;
  }

  #refuse({ header }: ReceivedFrame, reason: Fate, station: Station | undefined): Fate {
    const mayBeAssociated = this.context.settings.infers && (station?.isUndecided ?? true);
    if (!header.carriesMsdu && mayBeAssociated) return 'null';
    if (header.direction === Flag.toDs) {
      this.context.host.indicate({ type: 'spurious', peer: header.transmitter });
    }
    return reason;
  }

  /** The receiver has its own key, so a frame that it acknowledged leaves no hole. */
  #refuseUnopened(station: Station, frame: ReceivedFrame): Fate {
    if (frame.arrival.reception & Reception.acknowledged) {
      const { sequence } = frame.header;
      this.#agreementOf(station, frame)?.inform({ type: 'received', sequence, count: 1 });
    }
    const { keys } = station.journal;
    keys.noteShut(frame.arrival.number, true);
    return keys.outcome === 'wrong' ? 'wrong-key' : 'bad-mic';
  }

  #agreementOf(station: Station, { header, arrival }: ReceivedFrame): Recipient | undefined {
    const isAcknowledged = !header.isGroupAddressed && (header.qos & Qos.ackPolicy) !== Qos.noAck;
    if (!header.isQos || !isAcknowledged) return undefined;
    const isAggregated = (arrival.reception & Reception.aggregated) !== 0;
    const isUnknown = isAggregated && !station.agreements[header.tid]?.isActive;
    if (isUnknown && station.port !== 'closed' && this.context.settings.infers) {
      station.agreement(header.tid).infer();
    }
    return station.agreements[header.tid];
  }

  #reorder(station: Station, frame: ReceivedFrame): void {
    const agreement = this.#agreementOf(station, frame);
    if (!agreement) return this.downstream.process(station, frame);
    if (frame.header.isFragment) agreement.end('a fragment came');
    if (agreement.offer(frame) && !frame.isCut) this.downstream.preview(station, frame);
  }
}
