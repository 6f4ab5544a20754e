import type { Observable } from 'rxjs';

import type { Secret } from '../../protocols/kernel/secret.js';
import type { ControlCall, Endpoint } from '../../protocols/module/calls.js';
import type { HttpAnswer, HttpRequest } from '../../protocols/module/http-exchange.js';
import type { Port } from '../kernel/port.js';
import type { SerialPort } from '../kernel/serial-port.js';
import type { ControllerEvent, ModulePortCommand, ModulePortEvent } from './events.js';

/** The line to a Wi-Fi module, real or simulated. */
export type ModulePort = Port<ModulePortEvent, ModulePortCommand>;

/** The bytes between host and module. It is never connected to a bus, since passwords cross it. */
export type ModuleLine = SerialPort<'uart'>;

/** Carries the calls that have no wire format. Only a simulated controller has one. */
export interface ControlChannel {
  readonly events: Observable<ControllerEvent>;
  call(call: ControlCall): void;
}

export interface MqttLogin {
  host: string;
  username: string;
  password: Secret;
  topic?: string;
}

/** A `handle` names one socket or exchange and is never used again, so late events do no harm. */
export type NetworkCommand =
  | ({ type: 'net.connect'; handle: string } & Endpoint)
  | { type: 'net.listen'; handle: string; port: number }
  | { type: 'net.bind'; handle: string; port: number }
  /** `data` is sealed. */
  | { type: 'net.send'; handle: string; data: Secret; to?: Endpoint }
  /** A TCP connection waits for this after each packet that it delivers. */
  | { type: 'net.resume'; handle: string }
  | { type: 'net.close'; handle: string }
  | { type: 'net.fetch'; handle: string; request: HttpRequest }
  | { type: 'net.mqttConnect'; handle: string; login: MqttLogin }
  | { type: 'net.mqttPublish'; handle: string; topic: string; message: string };

export type NetworkEvent =
  /** `port` is the local one. */
  | { type: 'net.opened'; handle: string; port: number }
  | { type: 'net.accepted'; handle: string; server: string }
  | { type: 'net.received'; handle: string; data: Uint8Array; from?: Endpoint }
  | { type: 'net.sent'; handle: string }
  /** The command failed. A socket that was open stays so until `net.ended`. */
  | { type: 'net.failed'; handle: string; cause: string }
  | { type: 'net.ended'; handle: string }
  | { type: 'net.fetched'; handle: string; answer: HttpAnswer }
  | { type: 'net.mqttConnected'; handle: string }
  | { type: 'net.mqttMessage'; handle: string; topic: string; data: Uint8Array };

/** The sockets behind a simulated module. */
export type NetworkPort = Port<NetworkEvent, NetworkCommand>;
