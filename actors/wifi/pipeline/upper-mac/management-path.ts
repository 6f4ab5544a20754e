import { BROADCAST, type MacAddress } from '../../../../protocols/wifi/address.js';
import { parseBlockAckAction } from '../../../../protocols/wifi/block-ack-frames.js';
import { notifiedCapabilities } from '../../../../protocols/wifi/capabilities.js';
import { ElementId, findElement, parseSecurity } from '../../../../protocols/wifi/elements.js';
import type { DropReason, Fate } from '../../../../protocols/wifi/fates.js';
import { FrameType } from '../../../../protocols/wifi/mac-header.js';
import {
  Capability,
  elementsOf,
  FieldOffset,
  fixedLength,
  isAssociationRequest,
  isDisconnection,
  isJoining,
  isRobust,
  routeOf,
  ssidOf,
} from '../../../../protocols/wifi/management.js';
import type { Direction } from '../keys/handshake.js';
import type { ReceivedFrame } from '../received-frame.js';
import type { ReceiverContext } from '../receiver-context.js';
import { StrangerFilter } from '../stations/duplicate-filter.js';
import type { StationTable } from '../stations/station-table.js';
import type { Station } from '../stations/station.js';
import { Associations, type PlainFrame } from './associations.js';

/** Whether a frame from or to a stranger earns it an entry in the station table. */
export function concernsLink({ header, body }: PlainFrame): boolean {
  if (header.isGroupAddressed) return false;
  const { type } = header;
  return isJoining(type) || isDisconnection(type) || routeOf(type, body) === 'block-ack';
}

/** Checks and routes management frames, and keeps the stations in step with them. */
export class ManagementPath {
  readonly #strangers = new StrangerFilter();
  readonly #associations: Associations;

  constructor(
    private readonly context: ReceiverContext,
    private readonly stations: StationTable,
  ) {
    this.#associations = new Associations(context);
  }

  get isClient(): boolean {
    return this.#associations.isClient;
  }

  receive(frame: ReceivedFrame): Fate {
    const { header, body } = frame;
    // The Sequence Control field of an Action No Ack frame may hold anything.
    if (header.isFragment && header.type !== FrameType.actionNoAck) return 'unsupported';
    // Elements that are cut off would read as absent, and a protected network as open.
    if (frame.isCut && (routeOf(header.type, body) === 'scan' || isAssociationRequest(header.type)))
      return 'cut-short';
    const isReadable = frame.protection === 'clear' || frame.protection === 'decrypted';
    const station = this.#stationFor(frame, header.transmitter, isReadable);
    frame.stationIndex = station?.index;
    if (!header.isGroupAddressed) frame.journal = station?.journal;
    if (frame.protection === 'failed') return 'bad-mic';
    if ((station?.duplicates ?? this.#strangers).isDuplicate(header)) return 'repeated-management';
    if (!isReadable) return 'no-key';
    if (body.length < fixedLength(header.type)) return 'malformed';
    const fault = station && this.#checkProtection(station, frame);
    if (fault) return fault;
    const isStep = isJoining(header.type) || isDisconnection(header.type);
    if (isStep && station?.joins.isLateRetry(header, frame.arrival.time))
      return 'repeated-management';

    const route = routeOf(header.type, body);
    if (route === 'scan') this.#learnNetwork(frame, station);
    else if (station) this.#apply(station, frame, 'received');
    this.context.host.indicate({ type: 'management', peer: header.transmitter, route, frame });
    return 'management';
  }

  sent(frame: PlainFrame, peer: MacAddress): void {
    const station = this.#stationFor(frame, peer, true);
    if (station) this.#apply(station, frame, 'sent');
  }

  #stationFor(frame: PlainFrame, peer: MacAddress, isReadable: boolean): Station | undefined {
    // The listener for group frames associates with nobody.
    if (this.context.address === BROADCAST) return undefined;
    const known = this.stations.get(peer);
    return known ?? (isReadable && concernsLink(frame) ? this.stations.register(peer) : undefined);
  }

  #checkProtection(station: Station, frame: ReceivedFrame): DropReason | undefined {
    if (frame.key) station.noteProtected(frame);
    const { header, body, key, packetNumber } = frame;
    if (key) {
      if (key.isReplay(header, packetNumber)) return 'replay';
      key.advance(header, packetNumber);
      return undefined;
    }
    if (!station.protectsManagement || !isRobust(header.type, body)) return undefined;
    if (!header.isGroupAddressed) return 'unprotected';
    for (const integrityKey of station.keys.integrity) {
      const fault = integrityKey.verify(frame.mpdu, body);
      if (fault !== 'no-key') return fault;
    }
    return 'no-key';
  }

  #learnNetwork(frame: ReceivedFrame, station: Station | undefined): void {
    const { header, body } = frame;
    const elements = elementsOf(header.type, body);
    frame.isFromNewMeshPeer = !station && findElement(elements, ElementId.meshId) !== undefined;
    this.context.networks.learn(header.transmitter, {
      ssid: ssidOf(elements),
      security: parseSecurity(elements),
      isPrivate: (body.readUInt16LE(FieldOffset.beaconCapability) & Capability.privacy) !== 0,
    });
  }

  #apply(station: Station, frame: PlainFrame, direction: Direction): void {
    const { header, body } = frame;
    const { type } = header;
    if (isJoining(type) || isDisconnection(type))
      this.#associations.apply(station, frame, direction);
    else if (routeOf(type, body) === 'block-ack') this.#applyBlockAck(station, body, direction);
    else if (routeOf(type, body) === 'link' && direction === 'received') {
      station.capabilities = { ...station.capabilities, ...notifiedCapabilities(body) };
    }
  }

  /** Only the recipient's half: the transmit path looks after agreements that it originates. */
  #applyBlockAck(station: Station, body: Buffer, direction: Direction): void {
    const action = parseBlockAckAction(body);
    if (!action) return;
    if (this.context.settings.infers && station.isUndecided && !this.isClient) {
      station.send({ type: 'station.trafficHeard' });
    }
    if (station.port === 'closed') return;
    const isReceived = direction === 'received';
    if (action.action === 'request' && isReceived) station.agreement(action.tid).requested(action);
    if (action.action === 'response' && !isReceived) station.agreement(action.tid).answered(action);
    if (action.action === 'delete' && action.fromOriginator === isReceived) {
      station.agreements[action.tid]?.end(`DELBA, reason ${action.reason}`);
    }
  }
}
