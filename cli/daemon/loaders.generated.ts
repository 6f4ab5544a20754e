// Made by `npm run generate`; do not edit.
import { type Feature, withoutPorts } from './daemon.js';

export const LOADERS: Record<string, () => Promise<Feature>> = {
  ibus: () => import('../features/ibus.js'),
  radio: async () => withoutPorts((await import('../../actors/car/radio/subsystem.js')).radioSubsystem),
  vehicle: async () => withoutPorts((await import('../../actors/car/vehicle/subsystem.js')).vehicleSubsystem),
  display: async () => withoutPorts((await import('../../actors/car/display/subsystem.js')).displaySubsystem),
  bluetooth: () => import('../features/bluetooth.js'),
  telephone: () => import('../features/telephone.js'),
  profiles: () => import('../features/profiles.js'),
  wifi: () => import('../features/wifi.js'),
  module: () => import('../features/module.js'),
  video: () => import('../features/video.js'),
  power: () => import('../features/power.js'),
  mqtt: () => import('../features/mqtt.js'),
};
