// Made by `npm run generate`; do not edit.
import { ibusSubsystem } from './ibus/subsystem.js';
import { radioSubsystem } from './car/radio/subsystem.js';
import { vehicleSubsystem } from './car/vehicle/subsystem.js';
import { displaySubsystem } from './car/display/subsystem.js';
import { bluetoothSubsystem } from './bluetooth/subsystem.js';
import { telephoneSubsystem } from './car/telephone/subsystem.js';
import { profilesSubsystem } from './bluetooth/profiles/subsystem.js';
import { moduleSubsystem } from './module/subsystem.js';
import { videoSubsystem } from './video/subsystem.js';
import { powerSubsystem } from './appliance/subsystem.js';
import { mqttSubsystem } from './mqtt/subsystem.js';

export const SUBSYSTEMS = {
  ibus: ibusSubsystem,
  radio: radioSubsystem,
  vehicle: vehicleSubsystem,
  display: displaySubsystem,
  bluetooth: bluetoothSubsystem,
  telephone: telephoneSubsystem,
  profiles: profilesSubsystem,
  module: moduleSubsystem,
  video: videoSubsystem,
  power: powerSubsystem,
  mqtt: mqttSubsystem,
};
