import { isGroup, type MacAddress, withoutGroupBit } from '../../../../protocols/wifi/address.js';
import {
  BlockAckReader,
  parseBlockAckRequest,
} from '../../../../protocols/wifi/block-ack-control.js';
import type { Fate } from '../../../../protocols/wifi/fates.js';
import { Flag, FrameType } from '../../../../protocols/wifi/mac-header.js';
import { keyIdOf, usesExtendedIv } from '../../../../protocols/wifi/security/frame-cipher.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import { type Adapter, NetworkDevice } from '../device/network-device.js';
import type { ReceivedFrame } from '../received-frame.js';
import {
  type ReceiverContext,
  type ReceiverHost,
  settle,
  type Surroundings,
} from '../receiver-context.js';
import { StationTable } from '../stations/station-table.js';
import type { PlainFrame } from './associations.js';
import { DataPath } from './data-path.js';
import { ManagementPath } from './management-path.js';
import { MsduPath } from './msdu-path.js';
import { monitorStatusOf } from './rx-status.js';

const blockAckReader = new BlockAckReader();

export interface ReceiverIdentity {
  address: MacAddress;
  name: string;
  host: ReceiverHost;
  adapter: Adapter;
}

/**
 * The upper MAC of one device. It learns what its own device decided by being shown the management
 * and EAPOL frames that it sent, so a capture and a simulation drive it in the same way.
 */
export class Receiver {
  readonly context: ReceiverContext;
  readonly device: NetworkDevice;
  readonly stations: StationTable;
  readonly #msdus: MsduPath;
  readonly #data: DataPath;
  readonly #management: ManagementPath;

  constructor(surroundings: Surroundings, { adapter, ...identity }: ReceiverIdentity) {
    const reorderPool = { free: surroundings.settings.maxAgreements };
    const context = (this.context = { ...surroundings, ...identity, reorderPool });
    this.device = new NetworkDevice(context.actors, identity, adapter);
    this.#msdus = new MsduPath(context, this.device, (address) => this.stations.get(address));
    this.stations = new StationTable(context, this.#msdus);
    this.#management = new ManagementPath(context, this.stations);
    this.#data = new DataPath(context, this.stations, this.#msdus, () => this.#management.isClient);
  }

  /** The keys that a protected frame may be under. */
  keysFor(frame: ReceivedFrame): readonly TemporalKey[] {
    const { header } = frame;
    const station = this.stations.get(header.transmitter);
    const isWep = !usesExtendedIv(frame);
    if (isWep && !station?.usesHandshake && !station?.keys.hasAny)
      return this.context.keyring.wepKeys;
    const keys = station?.keys.candidates(header.isGroupAddressed, keyIdOf(frame)) ?? [];
    const { temporalKeys } = this.context.keyring;
    if (!isWep && temporalKeys.length > 0) return [...keys, ...temporalKeys];
    // A network with a handshake may still protect its group frames with a static WEP key.
    return isWep && header.isGroupAddressed ? [...keys, ...this.context.keyring.wepKeys] : keys;
  }

  receive(frame: ReceivedFrame): void {
    const { context } = this;
    const { header } = frame;
    if (context.settings.monitors) {
      const isOurs = header.isGroupAddressed || header.receiver === context.address;
      const status = monitorStatusOf(isOurs);
      context.host.indicate({ type: 'monitor', peer: header.transmitter, frame, status });
      if (!isOurs) return settle(context, frame, 'not-for-us');
    }
    if (header.kind === 'control') return settle(context, frame, this.#receiveControl(frame));
    const isToGroupOfAccessPoints = header.isGroupAddressed && header.direction === Flag.toDs;
    if (isGroup(header.transmitter) || (header.kind === 'data' && isToGroupOfAccessPoints)) {
      return settle(context, frame, 'malformed');
    }
    if (header.kind === 'data') this.#data.receive(frame, this.stations.get(header.transmitter));
    else settle(context, frame, this.#management.receive(frame));
  }

  /** Acts on a group-addressed management frame whose fate another receiver gives. */
  overhear(frame: ReceivedFrame): void {
    this.#management.receive(frame);
  }

  /** Its device sent this management frame or BlockAck. */
  sent(frame: PlainFrame, peer: MacAddress): void {
    if (frame.header.kind === 'management') return this.#management.sent(frame, peer);
    const station = this.stations.get(peer);
    if (!station || station.port === 'closed' || !this.context.settings.infers) return;
    for (const record = blockAckReader.open(frame.body); record.next();) {
      if (record.hasBitmap) station.agreement(record.tid).infer(record.size);
    }
  }

  /** No more frames will come: whatever waits gets its fate now. */
  flush(): void {
    for (const { agreements } of this.stations.all()) {
      for (const agreement of agreements) agreement?.releaseAll();
    }
    this.#msdus.forget();
  }

  #receiveControl({ header, body }: ReceivedFrame): Fate {
    // In a control frame the transmitter's group bit signals bandwidth.
    const station = this.stations.get(withoutGroupBit(header.transmitter));
    if (header.type === FrameType.psPoll && station?.isDozing)
      station.send({ type: 'power.polled' });
    if (header.type === FrameType.blockAckRequest && !header.isGroupAddressed) {
      for (const { tid, start } of parseBlockAckRequest(body))
        station?.agreements[tid]?.moveTo(start);
    }
    return 'control';
  }
}
