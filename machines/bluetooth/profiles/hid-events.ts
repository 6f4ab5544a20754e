import type { Address } from '../../../protocols/bluetooth/address.js';
import type {
  ControlOperation,
  HandshakeResult,
  HidChannel,
  HidMessage,
  HidProtocol,
  Malformed,
  ReportRequest,
  ReportType,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import type { HidInfo } from '../../../protocols/bluetooth/profiles/records.js';
import type { Usage } from '../../../protocols/bluetooth/profiles/report-descriptor.js';

export type HidRole = 'hidDevice' | 'hidHost';

/** Each ends in an `Outcome`, except that a `connect` which is let through ends as any connection does. */
export type HidDeviceCall =
  | { type: 'hidDevice.connect'; address: Address }
  | { type: 'hidDevice.sendReport'; data: Uint8Array }
  /** To a `hidDevice.request`: the report that was asked for, or else a handshake. */
  | { type: 'hidDevice.respond'; response: Uint8Array | HandshakeResult }
  | { type: 'hidDevice.unplug' };

/** Retained. */
export interface HidDeviceChanged {
  type: 'hidDevice.changed';
  /** The connected host. */
  host?: Address;
  /** The only host that may connect. */
  cable?: Address;
  protocol: HidProtocol;
  /** In units of 4 ms, as the host has set it. */
  idleRate: number;
}

export type HidDeviceReport =
  | HidDeviceChanged
  /** Wants a `hidDevice.respond`. */
  | { type: 'hidDevice.request'; request: ReportRequest }
  | { type: 'hidDevice.output'; data: Uint8Array }
  | { type: 'hidDevice.control'; operation: ControlOperation }
  | { type: 'hidDevice.unplugged'; address: Address };

/** The device answers these, one at a time. */
export type HidHostRequest = { address: Address } & (
  | { type: 'hidHost.getReport'; reportType: ReportType; reportId?: number; maxBytes?: number }
  | { type: 'hidHost.setReport'; reportType: ReportType; data: Uint8Array }
  | { type: 'hidHost.getProtocol' }
  | { type: 'hidHost.setProtocol'; protocol: HidProtocol }
);

/** Each ends in an `Outcome`. */
export type HidHostCall =
  | HidHostRequest
  | { type: 'hidHost.sendData'; address: Address; data: Uint8Array }
  | { type: 'hidHost.unplug'; address: Address };

/** These need no connection. Each gives `hidHost.described`, and then an `Outcome`. */
export type HidInfoCall =
  | { type: 'hidHost.describe'; address: Address }
  /** Spares the device a service search when it connects. */
  | { type: 'hidHost.setInfo'; address: Address; info: HidInfo };

/** Retained. */
export interface HidDescribed {
  type: 'hidHost.described';
  address: Address;
  info: HidInfo;
}

/** Retained. */
export interface HidProtocolChanged {
  type: 'hidHost.protocol';
  address: Address;
  protocol: HidProtocol;
}

export interface HidInput {
  type: 'hidHost.input';
  address: Address;
  protocol: HidProtocol;
  data: Uint8Array;
  /** The keys and buttons that have gone down with this report. */
  pressed: Usage[];
}

export type HidHostReport =
  | HidProtocolChanged
  | HidInput
  /** To `hidHost.getReport`. */
  | { type: 'hidHost.report'; address: Address; data: Uint8Array }
  | { type: 'hidHost.unplugged'; address: Address };

export interface HidSend {
  type: 'hid.send';
  role: HidRole;
  address: Address;
  channel: HidChannel;
  message: HidMessage;
  /** The call that fails if it cannot be sent. */
  call?: string;
  requestId?: string;
  /** That call is done once it is on its way. */
  endsCall?: boolean;
}

export interface HidReceived<Role extends HidRole> {
  type: `${Role}.received`;
  address: Address;
  channel: HidChannel;
  message: HidMessage | Malformed;
}

export type HidEvent =
  | HidDeviceCall
  | HidDeviceReport
  | HidHostCall
  | HidHostReport
  | HidInfoCall
  | HidDescribed
  | HidSend
  | HidReceived<'hidDevice'>
  | HidReceived<'hidHost'>;
