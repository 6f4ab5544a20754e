import type { Address } from '../../protocols/bluetooth/address.js';
import type { PlayStatus, Repeat, Shuffle, Track } from '../../protocols/bluetooth/avrcp.js';
import type { A2dpEvent } from './a2dp/events.js';
import type { AvrcpEvent } from './avrcp/events.js';
import type { ConnectionEvent } from './connection/events.js';
import type { GapEvent } from './gap/events.js';
import type { Outcome } from './outcome.js';
import type { CallStack } from './stack-port.js';

export type {
  Device,
  DevicesChanged,
  PairingReport,
  PairingWindow,
  PairingWindowCommand,
} from './gap/events.js';

/** For the current phone. Without one they are ignored. */
export type MusicCommand =
  | { type: 'music.play' }
  | { type: 'music.pause' }
  | { type: 'music.next' }
  | { type: 'music.previous' }
  /** Winds until `music.endSeek` or `music.play`. */
  | { type: 'music.seek'; direction: 'forward' | 'backward' }
  | { type: 'music.endSeek' }
  /** 0 to 127. */
  | { type: 'music.setVolume'; volume: number }
  | { type: 'music.setRepeat'; repeat: Repeat }
  | { type: 'music.setShuffle'; shuffle: Shuffle };

/** Retained, and sent only on a change. With no phone: stopped, and the optional fields left out. */
export type MusicFact =
  | { type: 'music.status'; status: PlayStatus }
  | { type: 'music.track'; track?: Track }
  /** Where the track was at time `at` of the actors' clock. It is not sent as the music runs on. */
  | { type: 'music.position'; positionMs: number; at: number }
  | { type: 'music.volume'; volume?: number }
  | { type: 'music.modes'; repeat: Repeat; shuffle: Shuffle };

export interface NamedDevice {
  address: Address;
  /** Outside text. */
  name: string;
}

/** Retained: the one phone, of all that are paired, that music and calls go to. */
export interface CurrentPhone {
  type: 'bluetooth.phone';
  phone?: NamedDevice;
}

/** For a paired device of any kind. Connecting a phone makes it the current one. */
export type DeviceCommand =
  | { type: 'bluetooth.connect'; address: Address }
  | { type: 'bluetooth.disconnect'; address: Address };

export type BluetoothEvent =
  | MusicCommand
  | MusicFact
  | CurrentPhone
  | DeviceCommand
  | ConnectionEvent
  | GapEvent
  | A2dpEvent
  | AvrcpEvent
  | Outcome
  | CallStack;
