import type { ControllerEvent } from '../../machines/module/events.js';
import type { Secret } from '../../protocols/kernel/secret.js';
import type {
  Call,
  CallNamed,
  ControlValue,
  Endpoint,
  Hotspot,
  NetInfo,
  Network,
} from '../../protocols/module/calls.js';
import type { AccessPoint } from '../../protocols/module/scan-table.js';
import type { HotspotInfo, StationInfo } from '../../protocols/module/status-lines.js';

/** A line, or data. Either is followed by a line end. */
export type Message = string | Uint8Array;

/** How a command ends. */
export interface Answer {
  /** Why it is refused. The wire says only `CMDRSP:ERROR`. */
  refusal?: string;
  messages?: Message[];
  /** EmittedEvent after the result. */
  after?: Message[];
  value?: ControlValue;
}

/** A command on its way to the part of the chip that runs it, such as `chip.STASTART`. */
export type Order<Name extends Call['name']> = {
  [Each in Name]: { type: `chip.${Each}`; call: CallNamed<Each>; data?: Secret };
}[Name];

export type WireEvent = { type: 'chip.command'; call: Call } | { type: 'chip.data'; data: Secret };

export type WireCommand =
  | { type: 'chip.listen' }
  | { type: 'chip.listenForData'; length: number }
  | { type: 'chip.say'; messages: Message[] }
  | { type: 'chip.tell'; event: ControllerEvent };

export type RadioEvent =
  | { type: 'chip.radio.scanned'; networks: AccessPoint[] }
  | { type: 'chip.radio.connected'; station: StationInfo }
  | { type: 'chip.radio.addressed'; net: NetInfo }
  | { type: 'chip.radio.left'; reason: number }
  | { type: 'chip.radio.pong'; from: string; sequence: number; ttl: number };

export type RadioCommand =
  | { type: 'chip.radio.scan'; ssid?: string }
  | { type: 'chip.radio.join'; network: Network; fixed?: NetInfo }
  | { type: 'chip.radio.leave' }
  | { type: 'chip.radio.ping'; address: string; sequence: number; size: number }
  | { type: 'chip.radio.doze'; enabled: boolean }
  | { type: 'chip.radio.offer'; hotspot?: Hotspot }
  | { type: 'chip.radio.setMac'; mac: string };

export interface Packet {
  handle: string;
  socket: number;
  peer: number;
  data: Uint8Array;
  /** For UDP. */
  from?: Endpoint;
}

/** What passes between the parts of the chip. */
export type InnerEvent =
  | ({ type: 'chip.done' } & Answer)
  | { type: 'chip.reset' }
  /** Retained. */
  | { type: 'chip.dataPath'; enabled: boolean }
  /** Retained. */
  | { type: 'chip.station'; station?: StationInfo & { net: NetInfo } }
  /** Retained. */
  | { type: 'chip.hotspot'; hotspot?: HotspotInfo }
  | { type: 'chip.channelSwitch'; enabled: boolean }
  | { type: 'chip.packet'; packet: Packet }
  | { type: 'chip.socketClosed'; socket: number };

type ChipEvent = WireEvent | WireCommand | RadioEvent | RadioCommand | InnerEvent;
export type Chip<Name extends string> = Extract<ChipEvent, { type: `chip.${Name}` }>;

export const done = (answer: Answer = {}): Chip<'done'> => ({ type: 'chip.done', ...answer });
export const say = (messages: Message[]): Chip<'say'> => ({ type: 'chip.say', messages });
