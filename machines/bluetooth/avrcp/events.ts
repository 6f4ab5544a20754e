import type { Address } from '../../../protocols/bluetooth/address.js';
import type {
  Key,
  KeyAction,
  NotificationName,
  Player,
  PlayerSettings,
  Track,
} from '../../../protocols/bluetooth/avrcp.js';

/** Sent to the other device one at a time. Each ends in `bluetooth.done` or `bluetooth.failed`. */
export type ControllerCall =
  | { type: 'avrcp.passThrough'; address: Address; key: Key; action: KeyAction }
  /** 0 to 127. */
  | { type: 'avrcp.setVolume'; address: Address; volume: number }
  | { type: 'avrcp.setSettings'; address: Address; settings: PlayerSettings }
  | { type: 'avrcp.getCapabilities'; address: Address };

export type ControllerQuery =
  /** Answered by `avrcp.player`. */
  | { type: 'avrcp.getPlayer'; address: Address }
  | { type: 'avrcp.getAttributes'; address: Address; attributes: (keyof Track)[] }
  /** Answered by `avrcp.notified`: `interim` at once, then `changed`, once. */
  | { type: 'avrcp.register'; address: Address; notification: NotificationName };

export interface Notification {
  address: Address;
  notification: NotificationName;
  response: 'interim' | 'changed';
  /** Holds the one field that the notification is about. */
  value: Partial<Player>;
}

export interface PlayerChanged {
  type: 'avrcp.player';
  address: Address;
  player: Player;
  changed: (keyof Player)[];
}

export type ControllerReport =
  | PlayerChanged
  | { type: 'avrcp.attributes'; address: Address; attributes: Partial<Track> }
  | ({ type: 'avrcp.notified' } & Notification);

export type TargetCommand =
  /** Other keys are answered with "not implemented". */
  | { type: 'avrcpTarget.setKeys'; keys: Key[] }
  | { type: 'avrcpTarget.setNotifications'; notifications: NotificationName[] }
  /** Changes what the car says that it plays, and notifies whoever has registered. */
  | { type: 'avrcpTarget.update'; player: Partial<Player> };

/** A notification that has had its interim response, and waits for a change. */
export interface Registration {
  address: Address;
  notification: keyof Player;
}

/** Retained. */
export interface TargetChanged {
  type: 'avrcpTarget.changed';
  keys: Key[];
  notifications: NotificationName[];
  player: Player;
  registrations: Registration[];
}

/** A key of another device that has passed the filter. */
export interface TargetKey {
  type: 'avrcpTarget.key';
  address: Address;
  key: Key;
  action: KeyAction;
}

export type TargetReport =
  | TargetChanged
  | TargetKey
  | { type: 'avrcpTarget.volume'; address: Address; volume: number }
  | { type: 'avrcpTarget.registered'; address: Address; notification: NotificationName };

/** Calls that only the target machine makes. */
export type TargetStackCall =
  | { type: 'avrcpTarget.publish'; player: Player }
  | ({ type: 'avrcpTarget.notify' } & Notification)
  | { type: 'avrcpTarget.decline'; address: Address; what: Key | NotificationName };

/** All about the other device's player, once it has one, and at each change. */
export interface PlayerReported {
  type: 'stack.player';
  address: Address;
  player: Player;
}

/** What the other device asks of the car's own player. */
export type TargetRequest =
  | { type: 'stack.key'; address: Address; key: Key; action: KeyAction }
  | { type: 'stack.volume'; address: Address; volume: number }
  | { type: 'stack.register'; address: Address; notification: NotificationName };

export type AvrcpPortEvent =
  | PlayerReported
  | TargetRequest
  | { type: 'avrcp.capabilities'; address: Address; notifications: NotificationName[] };

export type AvrcpEvent =
  | ControllerCall
  | ControllerQuery
  | ControllerReport
  | TargetCommand
  | TargetReport
  | AvrcpPortEvent;
