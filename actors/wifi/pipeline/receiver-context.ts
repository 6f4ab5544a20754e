import type { WindowStep } from '../../../machines/wifi/receive-view.js';
import type { PortChange, PowerRelease } from '../../../machines/wifi/station.js';
import type { MacAddress } from '../../../protocols/wifi/address.js';
import type { BlockAckAction } from '../../../protocols/wifi/block-ack-frames.js';
import type { Fate } from '../../../protocols/wifi/fates.js';
import type { Route } from '../../../protocols/wifi/management.js';
import { Ethertype, type ReceivedPacket } from '../../../protocols/wifi/msdu.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import type { Spawner } from '../../kernel/spawner.js';
import type { Keyring } from './keys/keyring.js';
import type { LinkJournals } from './link-journal.js';
import type { NetworkDirectory } from './network-directory.js';
import type { ReceivedFrame } from './received-frame.js';

export interface ReceiverSettings {
  /** Whether to conclude from traffic what was missed: associations, messages, agreements. */
  infers: boolean;
  maxStations: number;
  maxAgreements: number;
  reorderTimeoutMs: number;
  fragmentPool: number;
  fragmentTimeoutMs: number;
  /** The one ethertype that a controlled port passes. */
  controlEthertype: number;
  /** Whether every frame is also uploaded raw, as to a monitor interface. */
  monitors: boolean;
}

export const DEFAULT_SETTINGS: ReceiverSettings = {
  infers: true,
  maxStations: 254,
  maxAgreements: 128,
  reorderTimeoutMs: 50,
  fragmentPool: 3,
  fragmentTimeoutMs: 100,
  controlEthertype: Ethertype.eapol,
  monitors: false,
};

/** What a receiver tells its host, besides packets. Frames in these are valid only for the call. */
export type Indication = { peer: MacAddress } & (
  | PortChange
  | PowerRelease
  | { type: 'management'; route: Route; frame: ReceivedFrame }
  | { type: 'monitor'; frame: ReceivedFrame; status: number }
  | { type: 'eapol' | 'tdls'; payload: Buffer }
  /** Data for an access point from a station that is not associated. */
  | { type: 'spurious' }
  | { type: 'michael.failure'; isGroup: boolean; keyId: number; packetNumber: number }
  | { type: 'countermeasures.started' }
  | { type: 'groupKey'; create: () => TemporalKey }
  /** An ADDBA response or a DELBA that the device should send. */
  | { type: 'agreement.send'; action: BlockAckAction }
);

export interface ReceiverHost {
  /** The packet is valid only for the call. `port` is 0, or a WDS port from 1 to 6. */
  deliver(packet: ReceivedPacket, frame: ReceivedFrame, port: number): void;
  /** Called exactly once for each frame, though not always in their order. */
  settle(frame: ReceivedFrame, fate: Fate): void;
  indicate(indication: Indication): void;
}

/** What the receivers of one capture, or of one device, have in common. */
export interface Surroundings {
  settings: ReceiverSettings;
  actors: Spawner;
  keyring: Keyring;
  networks: NetworkDirectory;
  journals: LinkJournals;
  watchWindow?: ((step: WindowStep) => void) | undefined;
}

/** What every part of one receiver works with. */
export interface ReceiverContext extends Surroundings {
  address: MacAddress;
  /** It stands in its actors' ids, after their kind. */
  name: string;
  host: ReceiverHost;
  reorderPool: { free: number };
}

/** Gives a frame its fate. */
export function settle({ host }: ReceiverContext, frame: ReceivedFrame, fate: Fate): void {
  frame.journal?.count(frame, fate);
  host.settle(frame, fate);
}
