import { type Address, isAddress } from '../../../protocols/bluetooth/address.js';
import type { BluetoothError } from '../outcome.js';

/** `link` is the radio link that carries the others. Roles are the car's: it is the A2DP sink. */
export const PROFILES = [
  'link',
  'a2dpSink',
  'a2dpSource',
  'avrcp',
  'hfp',
  'spp',
  'l2cap',
  'hidDevice',
  'hidHost',
] as const;
/** A Bluetooth profile, named by the car's role. */
export type Profile = (typeof PROFILES)[number];

/** `profile:address`, then `:channel` where a device can have several: `hfp:00:AA:01:01:00:01`. */
export type ConnectionId = string;

export interface Connection {
  id: ConnectionId;
  profile: Profile;
  address: Address;
  /** An RFCOMM channel or an L2CAP PSM. */
  channel?: number;
}

export function connectionId(profile: Profile, address: Address, channel?: number): ConnectionId {
  return channel === undefined ? `${profile}:${address}` : `${profile}:${address}:${channel}`;
}

export function connectionOf(profile: Profile, address: Address): Connection {
  return { id: connectionId(profile, address), profile, address };
}

export function parseConnectionId(id: ConnectionId): Connection | undefined {
  const [, name, address = '', channel] = /^(\w+):(.{17})(?::(\d{1,5}))?$/.exec(id) ?? [];
  const profile = PROFILES.find((known) => known === name);
  if (!profile || !isAddress(address)) return undefined;
  return { id, profile, address, ...(channel !== undefined && { channel: Number(channel) }) };
}

export type ConnectionCommand =
  | { type: 'connection.open'; id: ConnectionId }
  /** Also cancels an attempt. */
  | { type: 'connection.close'; id: ConnectionId };

/** Retained for as long as the connection's actor lives. Its end is `connection.closed`. */
export interface ConnectionChanged extends Connection {
  type: 'connection.changed';
  state: 'connecting' | 'connected' | 'disconnecting';
}

/** `lost` is an abnormal end, or one that the stack gives no reason for. */
export type CloseReason = 'local' | 'remote' | 'lost' | BluetoothError;

/** A connection has ended, or an attempt has failed. */
export interface ConnectionClosed extends Connection {
  type: 'connection.closed';
  reason: CloseReason;
  detail?: string;
}

/** Follows the `connected` fact, so that a family can start on its own profile alone. */
export interface ProfileConnected extends Connection {
  type: `${Profile}.connected`;
}

/** Every port hears these, and acts on those of its own profiles. All three can be repeated. */
export type ConnectionPortCommand =
  /** Answered by `stack.up` or `stack.down`. */
  | ({ type: 'stack.connect' } & Connection)
  /** Answered by `stack.down`. */
  | ({ type: 'stack.disconnect' } & Connection)
  /** Asks for the present state again. */
  | ({ type: 'stack.check' } & Connection);

/** Also sent unasked, when the other device connects or leaves. */
export type ConnectionPortEvent =
  | { type: 'stack.up'; id: ConnectionId }
  | { type: 'stack.down'; id: ConnectionId; reason: CloseReason; detail?: string };

export type ConnectionEvent =
  | ConnectionCommand
  | ConnectionChanged
  | ConnectionClosed
  | ProfileConnected
  | ConnectionPortCommand
  | ConnectionPortEvent;
