import type { Secret } from '../../protocols/kernel/secret.js';
import type {
  Call,
  ControlValue,
  Endpoint,
  Hotspot,
  Network,
} from '../../protocols/module/calls.js';
import type { Probe } from '../../protocols/module/identity-lines.js';
import type { Report, ReportOf } from '../../protocols/module/reports.js';
import type { WlanStatus } from '../../protocols/module/status-lines.js';

export interface ModuleRequest {
  /** Comes back with the reply. */
  id: string;
  call: Call;
  /** The line as somebody typed it, to be sent in place of the call's usual spelling. */
  verbatim?: Secret;
  /** Sealed bytes for the data phase. */
  data?: Secret;
  timeoutMs?: number;
}

/** How a call to the Wi-Fi module ended. */
export type ModuleStatus =
  | 'ok'
  /** `CMDRSP:ERROR`. */
  | 'error'
  /** The call has no wire format, and the port is a serial one. */
  | 'unsupported'
  /** The syntax cannot carry a value, so nothing was sent. */
  | 'invalid'
  /** The reply passed a limit. */
  | 'too-long'
  | 'timeout'
  | 'queue-full'
  /** The port is closed, or the module is silent. */
  | 'unavailable';

/** The Wi-Fi module's answer to one call. */
export interface Outcome {
  status: ModuleStatus;
  /** Every line from the command to its result, events among them. */
  lines: string[];
  data?: Uint8Array;
  value?: ControlValue;
  cause?: string;
}

/** What only the simulated controller can tell, for want of a wire format. */
export type ControllerEvent =
  | { type: 'module.result'; outcome: Outcome; answers?: Probe }
  | { type: 'module.custom'; data: Uint8Array }
  | { type: 'module.mqttMessage'; topic: string; data: Uint8Array }
  /** A command ended its sleep. */
  | { type: 'module.woke' };

export type ModulePortEvent =
  /** `fresh` the first time only. Later, an earlier command may still be owed its answer. */
  | { type: 'module.portOpened'; fresh: boolean }
  | { type: 'module.portLost'; reason: string }
  /** Each line that the module says, with any password masked. */
  | { type: 'module.line'; text: string }
  | { type: 'module.data'; data: Uint8Array; prefix: string }
  | { type: 'module.lineTooLong' }
  | Exclude<Report, { type: 'module.dataWaiting' }>
  /** `index` counts a socket's packets, which the module's own line does not. */
  | (ReportOf<'module.dataWaiting'> & { index: number })
  | ControllerEvent;

export type ModulePortCommand =
  | { type: 'module.openPort' }
  /** `id` is that of the request; the link's own probes have none. */
  | { type: 'module.transmit'; id?: string; call: Call; verbatim?: Secret }
  | { type: 'module.transmitData'; data: Secret };

export type LinkState = 'ready' | 'silent' | 'unplugged';

export type LinkEvent =
  | { type: 'module.request'; request: ModuleRequest }
  /** Exactly one for each request. */
  | { type: 'module.reply'; id: string; outcome: Outcome }
  /** Retained. `ready` comes again after each recovery, when the module may have lost its state. */
  | { type: 'module.link'; state: LinkState }
  | { type: 'module.restarted' };

/** What a request or its reply means to the other machines, whoever made the request. */
export type Milestone =
  | { type: 'module.scan.started' }
  | { type: 'module.scan.finished'; found?: number }
  | { type: 'module.station.connecting'; id: string }
  /** Retained. */
  | { type: 'module.station.wanted'; network?: Network }
  | { type: 'module.station.attempted'; id: string; joined: boolean; reason?: number }
  | { type: 'module.station.disconnecting' }
  | { type: 'module.station.stopped' }
  | { type: 'module.hotspot.starting'; id: string }
  /** Retained. */
  | { type: 'module.hotspot.wanted'; hotspot?: Hotspot }
  | { type: 'module.hotspot.attempted'; id: string; started: boolean }
  | { type: 'module.hotspot.stopping' }
  | { type: 'module.hotspot.stopped' }
  | { type: 'module.status'; status: WlanStatus }
  /** Retained. */
  | { type: 'module.sleep.wanted'; asleep: boolean }
  | { type: 'module.socket.addressed'; socket: number; to: Endpoint }
  | { type: 'module.socket.fetched'; socket: number; data?: Uint8Array }
  | { type: 'module.socket.closed'; socket: number }
  | { type: 'module.firmware.started'; size: number }
  | { type: 'module.firmware.progressed'; sent: number }
  | { type: 'module.firmware.failed' }
  | { type: 'module.firmware.stopped'; installed: boolean };

/** Everything that the module's actors put on the bus, or take from it. */
export type ModuleEvent =
  | ModulePortEvent
  | ModulePortCommand
  | LinkEvent
  | Milestone
  /** Retained. */
  | { type: 'module.autoReconnect'; enabled: boolean }
  /** What a socket fetched by itself, in order. */
  | { type: 'module.socket.received'; socket: number; peer: number; data: Uint8Array };

/** The Wi-Fi module's event of one type. */
export type ModuleEventOf<Type extends ModuleEvent['type']> = Extract<ModuleEvent, { type: Type }>;

export function request(id: string, call: Call): ModuleEventOf<'module.request'> {
  return { type: 'module.request', request: { id, call } };
}
