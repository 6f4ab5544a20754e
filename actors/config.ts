import * as z from 'zod/mini';

import { applianceConfig } from './appliance/config.js';
import { mqttConfig } from './mqtt/config.js';
import { ibusConfig } from './ibus/config.js';
import { radioConfig } from './car/radio/config.js';
import { vehicleConfig } from './car/vehicle/config.js';
import { displayConfig } from './car/display/config.js';
import { bluetoothConfig } from './bluetooth/config.js';
import { telephoneConfig } from './car/telephone/config.js';
import { profilesConfig } from './bluetooth/profiles/config.js';
import { moduleConfig } from './module/config.js';
import { videoConfig } from './video/config.js';
import { inspectorConfig } from './inspector/config.js';
import { recordingConfig } from './recording/config.js';

/** The one schema behind the config file, its errors and its docs. */
export const configSchema = z.strictObject({
  ...ibusConfig,
  ...radioConfig,
  ...vehicleConfig,
  ...displayConfig,
  ...bluetoothConfig,
  ...telephoneConfig,
  ...profilesConfig,
  ...moduleConfig,
  ...videoConfig,
  ...inspectorConfig,
  ...recordingConfig,
  ...mqttConfig,
  ...applianceConfig,
});

/** A config as written: every key may be left out. */
export type ConfigInput = z.input<typeof configSchema>;
export type Config = z.output<typeof configSchema>;
