import type { ApplianceEvent } from '../machines/appliance/events.js';
import type { MqttEvent } from '../machines/mqtt/events.js';
import type { CommandEnded, RunCommand } from '../machines/kernel/command-port.js';
import type { IbusEvent } from '../machines/ibus/events.js';
import type { RadioEvent } from '../machines/car/radio/events.js';
import type { VehicleEvent } from '../machines/car/vehicle/events.js';
import type { DisplayEvent } from '../machines/car/display/events.js';
import type { BluetoothEvent } from '../machines/bluetooth/events.js';
import type { TelephoneEvent } from '../machines/car/telephone/events.js';
import type { ProfilesEvent } from '../machines/bluetooth/profiles/events.js';
import type { ModuleEvent } from '../machines/module/events.js';
import type { VideoEvent } from '../machines/video/events.js';
import type { KernelEvent, Save, Stored } from '../machines/kernel/events.js';
import type { SavedState } from './saved-state.js';

/** Every event on the bridge's bus. */
export type BridgeEvent =
  | KernelEvent
  | Stored<SavedState>
  | Save<SavedState>
  | IbusEvent
  | RadioEvent
  | VehicleEvent
  | DisplayEvent
  | BluetoothEvent
  | TelephoneEvent
  | ProfilesEvent
  | ModuleEvent
  | VideoEvent
  | RunCommand
  | CommandEnded
  | ApplianceEvent
  | MqttEvent;
