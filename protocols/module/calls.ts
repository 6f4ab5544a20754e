import type { Secret } from '../kernel/secret.js';

export interface Network {
  ssid: string;
  password?: Secret;
}

export interface Hotspot extends Network {
  channel?: number;
}

/** An interface's IPv4 settings. */
export interface NetInfo {
  address: string;
  mask: string;
  gateway: string;
  dns: string;
}

export interface Endpoint {
  address: string;
  port: number;
}

export type Role = 'client' | 'server';
/** The module's station interface, or its access point. */
export type Mode = 'STA' | 'AP';
/** One fact of the module's Wi-Fi status. */
export type StatusItem = 'RSSI' | 'BSSID' | 'SSID' | 'IP' | 'CHANNEL';

/** In the order of their numbers on the wire. */
export const CONTENT_TYPES = [
  'none',
  'application/x-www-form-urlencoded',
  'application/json',
  'multipart/form-data',
  'text/xml',
] as const;
/** A type of HTTP body that the module can send. */
export type ContentType = (typeof CONTENT_TYPES)[number];

/** A TCP socket names the other side by descriptor, and a UDP socket by address. */
export type SocketPath = { role: Role; socket: number } & ({ peer: number } | Endpoint);

export interface HttpUpload {
  contentType: ContentType;
  length: number;
}

/** A command of the documented text protocol. `length` announces a data phase. */
export type AtCommand =
  | { name: 'WIFISCAN'; ssid?: string }
  | ({ name: 'STASTART' } & Network)
  | { name: 'STASTOP' }
  | ({ name: 'SAPSTART' } & Hotspot)
  | { name: 'SAPSTOP' }
  | { name: 'WIFISTATUS'; mode?: Mode; item?: StatusItem }
  | { name: 'STAPING'; address: string; count?: number; size?: number }
  | { name: 'STAPINGSTOP' }
  | { name: 'CLOSECSA'; closed: boolean }
  | { name: 'RST' }
  | { name: 'VERSION' }
  | { name: 'WLMAC'; mac?: string }
  | { name: 'DATACTL'; enabled: boolean }
  | ({ name: 'TCPSTART' } & Endpoint)
  | { name: 'SERVERSTART'; port: number }
  | { name: 'TCPCLOSE'; role: Role; socket: number }
  | { name: 'UDPSTART'; port: number }
  | { name: 'UDPCLOSE'; socket: number }
  | ({ name: 'IPSEND'; length: number } & SocketPath)
  | ({ name: 'IPDATARECV'; index: number; size: number } & SocketPath)
  | ({
      name: 'HTTPSTART';
      method: 'GET' | 'POST';
      urlLength: number;
      bodyLength: number;
      headerLength: number;
    } & HttpUpload)
  | { name: 'HTTPHEAD'; url: Secret }
  | ({ name: 'HTTPGET' } & HttpUpload)
  | ({ name: 'HTTPPOST'; urlLength: number; bodyLength: number } & HttpUpload)
  | { name: 'MQTTCLIENT'; host: string; username: string; password: Secret; topic?: string }
  | { name: 'MQTTSEND'; topic: string; message: string };

/** Whom the module tells that it is alive, and how often. */
export interface KeepAlive {
  address: string;
  intervalMs: number;
}

/** A call of the host interface that has no documented wire format. */
export type ControlCall =
  | { name: 'setMultimedia'; enabled: boolean }
  | { name: 'setNetInfo'; fixed?: NetInfo }
  | { name: 'setBle'; enabled: boolean }
  | { name: 'enterSleep' }
  | { name: 'exitSleep' }
  | { name: 'setKeepAlive'; keepAlive?: KeepAlive }
  | { name: 'setTime'; epochMs: number }
  | { name: 'getTime' }
  | { name: 'sendCustom'; data: Uint8Array }
  | { name: 'startOta'; size: number }
  | { name: 'sendOtaPacket'; offset: number; data: Uint8Array }
  | { name: 'stopOta' };

/** A line that is none of the documented commands. It is sent all the same, for the module to judge. */
export interface UnknownCommand {
  name: 'UNKNOWN';
}

/** A call to the Wi-Fi module, as data. */
export type Call = AtCommand | ControlCall | UnknownCommand;
export type CallNamed<Name extends Call['name']> = Extract<Call, { name: Name }>;

/** What a control call can confirm. */
export type ControlValue = number | boolean | Uint8Array;

export function isControlCall(call: Call): call is ControlCall {
  return /^[a-z]/.test(call.name);
}

/** How many bytes follow `EVT:READY TO RECV DATA`; 0 for a command without a data phase. */
export function announcedLength(call: Call): number {
  return 'length' in call ? call.length : 0;
}

/** The commands that `AT+DATACTL=1` must precede. Closing a socket is always allowed. */
export function needsDataPath({ name }: Call): boolean {
  return /^(?:(?:TCP|SERVER|UDP)START|IP|HTTP|MQTT)/.test(name);
}

/** For messages: `AT+STASTART` or `setTime`, never the arguments. */
export function callTitle(call: Call): string {
  if (call.name === 'UNKNOWN') return 'the command';
  return isControlCall(call) ? call.name : `AT+${call.name}`;
}
