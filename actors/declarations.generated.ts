// Made by `npm run generate`; do not edit.
import type { IbusEvent } from '../machines/ibus/events.js';
import type { RadioEvent } from '../machines/car/radio/events.js';
import type { VehicleEvent } from '../machines/car/vehicle/events.js';
import type { DisplayEvent } from '../machines/car/display/events.js';
import type { BluetoothEvent } from '../machines/bluetooth/events.js';
import type { TelephoneEvent } from '../machines/car/telephone/events.js';
import type { ProfilesEvent } from '../machines/bluetooth/profiles/events.js';
import type { ModuleEvent } from '../machines/module/events.js';
import type { VideoEvent } from '../machines/video/events.js';
import type { ApplianceEvent } from '../machines/appliance/events.js';
import type { MqttEvent } from '../machines/mqtt/events.js';
import { ibusConfig } from './ibus/config.js';
import { radioConfig, radioSaved } from './car/radio/config.js';
import { vehicleConfig, vehicleSaved } from './car/vehicle/config.js';
import { displayConfig, displaySaved } from './car/display/config.js';
import { bluetoothConfig, bluetoothSaved } from './bluetooth/config.js';
import { telephoneConfig, telephoneSaved } from './car/telephone/config.js';
import { profilesConfig } from './bluetooth/profiles/config.js';
import { moduleConfig } from './module/config.js';
import { videoConfig, videoSaved } from './video/config.js';
import { applianceConfig } from './appliance/config.js';
import { mqttConfig } from './mqtt/config.js';
import { inspectorConfig } from './inspector/config.js';
import { recordingConfig } from './recording/config.js';

export const CONFIG_TABLES = {
  ...ibusConfig,
  ...radioConfig,
  ...vehicleConfig,
  ...displayConfig,
  ...bluetoothConfig,
  ...telephoneConfig,
  ...profilesConfig,
  ...moduleConfig,
  ...videoConfig,
  ...applianceConfig,
  ...mqttConfig,
  ...inspectorConfig,
  ...recordingConfig,
};

export const SAVED_SECTIONS = {
  ...radioSaved,
  ...vehicleSaved,
  ...displaySaved,
  ...bluetoothSaved,
  ...telephoneSaved,
  ...videoSaved,
};

export type SubsystemEvent =
  | IbusEvent
  | RadioEvent
  | VehicleEvent
  | DisplayEvent
  | BluetoothEvent
  | TelephoneEvent
  | ProfilesEvent
  | ModuleEvent
  | VideoEvent
  | ApplianceEvent
  | MqttEvent;
