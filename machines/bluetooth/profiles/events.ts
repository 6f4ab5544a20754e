import type { Address } from '../../../protocols/bluetooth/address.js';
import type { HidApp, SerialService } from '../../../protocols/bluetooth/profiles/records.js';
import type { BluetoothError } from '../outcome.js';
import type { HidEvent } from './hid-events.js';

/** What a server offers. Unless `secure` is false, only paired devices get in, and encrypted. */
export type Offer =
  /** With no `channel`, or 0, it takes one that is free. */
  | { profile: 'spp'; name: string; channel?: number; secure?: boolean }
  /** `channel` is a PSM. */
  | { profile: 'l2cap'; channel: number; secure?: boolean }
  | { profile: 'hidDevice'; app: HidApp }
  | { profile: 'hidHost' };

/** Any name that no other server has. */
export type ServerId = string;

export type ServerCommand =
  | { type: 'server.start'; server: ServerId; offer: Offer }
  /** Closes its connections first. */
  | { type: 'server.stop'; server: ServerId };

/** Retained for as long as the server's actor lives. Its end is `server.closed`. */
export interface ServerChanged {
  type: 'server.changed';
  server: ServerId;
  state: 'starting' | 'listening' | 'waiting' | 'stopping';
  offer: Offer;
}

/** With an `error`, it could not start. */
export interface ServerClosed {
  type: 'server.closed';
  server: ServerId;
  error?: BluetoothError;
  detail?: string;
}

/** Both can be repeated. */
export type ServerPortCommand =
  | { type: 'stack.listen'; server: ServerId; offer: Offer }
  | { type: 'stack.unlisten'; server: ServerId };

export type ServerPortEvent =
  | { type: 'stack.listening'; server: ServerId; channel: number }
  | { type: 'stack.listenFailed'; server: ServerId; error: BluetoothError; detail: string }
  | { type: 'stack.unlistened'; server: ServerId };

/** Answered by `spp.discovered`, and then by an `Outcome`. */
export interface DiscoverSerial {
  type: 'spp.discover';
  address: Address;
}

export interface SerialDiscovered {
  type: 'spp.discovered';
  address: Address;
  services: SerialService[];
}

/** About the devices that read the I-Bus over SPP. */
export type TapReport =
  | { type: 'ibusTap.readers'; addresses: Address[] }
  | { type: 'ibusTap.refused' }
  | { type: 'ibusTap.dropped'; frames: number };

export type ProfilesEvent =
  | ServerCommand
  | ServerChanged
  | ServerClosed
  | ServerPortCommand
  | ServerPortEvent
  | DiscoverSerial
  | SerialDiscovered
  | TapReport
  | HidEvent;
