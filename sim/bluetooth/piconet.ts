import type { Notification } from '../../machines/bluetooth/avrcp/events.js';
import type { Profile } from '../../machines/bluetooth/connection/events.js';
import type { BluetoothError } from '../../machines/bluetooth/outcome.js';
import type { Address } from '../../protocols/bluetooth/address.js';
import type {
  Key,
  NotificationName,
  Player,
  PlayerSettings,
} from '../../protocols/bluetooth/avrcp.js';
import type { Secret } from '../../protocols/kernel/secret.js';
import type { Identity } from './identities.js';

/** On the world's bus, `piconet.*` is what the car sends, and `peer.*` what a device does. */
export interface Addressed {
  /** The device's, in both directions. */
  address: Address;
}

export interface Inquiry {
  type: 'piconet.inquiry';
  limited: boolean;
}

export type LinkMessage = Addressed &
  (
    | { type: 'piconet.page' }
    | { type: 'piconet.pair' }
    | { type: 'piconet.pairingAnswer'; accept: boolean; code?: Secret }
    | { type: 'piconet.open'; profile: Profile }
    | { type: 'piconet.close'; profile: Profile }
  );

export type PlayerMessage = Addressed &
  (
    | { type: 'piconet.key'; code: number; pressed: boolean }
    | { type: 'piconet.volume'; volume: number }
    | { type: 'piconet.settings'; settings: PlayerSettings }
    | { type: 'piconet.getCapabilities' }
  );

export type HeadsetMessage = Addressed &
  (
    | { type: 'piconet.stream'; start: boolean }
    | ({ type: 'piconet.notify' } & Notification)
    | { type: 'piconet.declined'; what: Key | NotificationName }
  );

export type CarMessage = LinkMessage | PlayerMessage | HeadsetMessage;

/** A device's own word that a profile has come or gone. Its other parts hear this too. */
export interface ProfileChanged extends Addressed {
  type: 'sim.profile';
  profile: Profile;
  up: boolean;
}

export type LinkReport =
  | ProfileChanged
  | (Addressed &
      (
        | { type: 'peer.inquiryResponse'; classOfDevice: number; rssi: number; eir: Uint8Array }
        | { type: 'peer.page' }
        | { type: 'peer.linked'; identity: Identity }
        | { type: 'peer.unlinked'; reason: 'local' | 'remote' | 'lost' }
        /** Not a message, but the end of them. */
        | { type: 'peer.faded' }
        | { type: 'peer.pairingRequest' }
        | { type: 'peer.paired'; error?: BluetoothError }
        | { type: 'peer.refused'; profile: Profile; error: BluetoothError }
      ));

export type MediaReport = Addressed &
  (
    | { type: 'peer.player'; player: Player }
    /** To a `PlayerMessage`. */
    | { type: 'peer.response'; accepted: boolean; notifications?: NotificationName[] }
    | { type: 'peer.streaming'; started: boolean }
    | { type: 'peer.key'; key: Key; pressed: boolean }
    | { type: 'peer.volume'; volume: number }
    | { type: 'peer.register'; notification: NotificationName }
  );

export type PeerMessage = LinkReport | MediaReport;
