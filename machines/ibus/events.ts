import {
  encodeMessage,
  type IbusMessage,
  type IbusMessageOf,
  type IbusMessageType,
} from '../../protocols/ibus/message.js';
import type { SerialCommand, SerialEvent } from '../kernel/serial-port.js';

/** Another module's message, as a bus event: `Received<'ping'>` is `ibus.ping` with its fields. */
export type Received<Type extends IbusMessageType = IbusMessageType> = {
  [Each in Type]: { type: `ibus.${Each}` } & Omit<IbusMessageOf<Each>, 'type'>;
}[Type];

export function received(message: IbusMessage): Received {
  return { ...message, type: `ibus.${message.type}` } as Received;
}

/** In the order of sending. Only an `answer` to another module is never held back. */
export const PRIORITIES = ['answer', 'control', 'text'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** How a frame waits for its turn on the I-Bus. */
export interface SendOptions {
  /** `control` if left out. */
  priority?: Priority;
  /** A waiting frame with the same key is stale, and this one takes its place. */
  replace?: string;
  /** For toggles: a frame that may have got through is never sent again. */
  once?: boolean;
  /** Send it even with the ignition off. Otherwise only answers go out then. */
  whenParked?: boolean;
  /** Asks for an `ibus.outcome` with this tag. */
  tag?: string;
}

/** Asks the transceiver to send a frame. */
export interface Send extends SendOptions {
  type: 'ibus.send';
  /** With its length and checksum. */
  frame: Uint8Array;
}

/** Encodes here, so that a message which does not fit fails its sender and not the transceiver. */
export function sendMessage(message: IbusMessage, options: SendOptions = {}): Send {
  return { type: 'ibus.send', frame: encodeMessage(message), ...options };
}

/** Takes back the waiting frames whose `replace` key starts with the prefix. */
export interface Withdraw {
  type: 'ibus.withdraw';
  prefix: string;
}

export interface Outcome {
  type: 'ibus.outcome';
  tag: string;
  /** A `failed` frame collided, and may or may not have arrived. A `dropped` one never left. */
  outcome: 'sent' | 'failed' | 'dropped';
}

/** Retained. Frames are sent only while it is `awake`, as it is when the adapter opens. */
export interface BusState {
  type: 'ibus.state';
  state: 'unplugged' | 'awake' | 'asleep';
}

/** Every frame, for monitors. One that `collided` was reported as `sent` before. */
export interface Traffic {
  type: 'ibus.traffic';
  kind: 'received' | 'sent' | 'collided';
  frame: Uint8Array;
}

/** What the framer made of the latest bytes, own echoes included. */
export interface Framed {
  type: 'ibus.framed';
  frames: Uint8Array[];
  skippedBytes: number;
}

export type IbusEvent =
  | SerialEvent<'serial'>
  | SerialCommand<'serial'>
  | Received
  | Send
  | Withdraw
  | Outcome
  | BusState
  | Traffic
  | Framed;
