import type { Daemon, Feature } from './daemon.js';

interface FeatureEntry {
  name: string;
  load: () => Promise<Feature>;
  /** Asked before loading, so that an unused feature costs neither time nor memory. */
  wanted?: (daemon: Daemon) => boolean;
}

const hasPhone = ({ phone }: Daemon): boolean => phone !== 'none';

/** Without these there is no bridge. They start first, so that the radio is answered early. */
export const ESSENTIAL_FEATURES: FeatureEntry[] = [
  // First, so that the next loads while it listens for a gap on the bus.
  { name: 'ibus', load: () => import('../features/ibus.js') },
  { name: 'radio', load: () => import('../features/radio.js') },
];

/** When one of these cannot start, the bridge says so and runs on. */
export const FURTHER_FEATURES: FeatureEntry[] = [
  { name: 'saved state', load: () => import('../features/store.js') },
  { name: 'vehicle', load: () => import('../features/vehicle.js') },
  { name: 'display', load: () => import('../features/display.js') },
  { name: 'bluetooth', load: () => import('../features/bluetooth.js'), wanted: hasPhone },
  { name: 'telephone', load: () => import('../features/telephone.js'), wanted: hasPhone },
  { name: 'profiles', load: () => import('../features/profiles.js'), wanted: hasPhone },
  { name: 'wifi', load: () => import('../features/wifi.js'), wanted: ({ simulated }) => simulated },
  { name: 'module', load: () => import('../features/module.js') },
  { name: 'video', load: () => import('../features/video.js') },
  {
    name: 'power',
    load: () => import('../features/power.js'),
    wanted: ({ config }) => (config.power.enable_line ?? config.power.sleep_command) !== undefined,
  },
  {
    name: 'MQTT',
    load: () => import('../features/mqtt.js'),
    wanted: ({ config }) => config.mqtt.url !== undefined,
  },
  {
    name: 'your own actors',
    load: () => import('../features/own-actors.js'),
    wanted: ({ config }) => config.actors.length > 0,
  },
  {
    name: 'monitoring',
    load: () => import('../features/monitoring.js'),
    wanted: ({ config }) => config.http.listen !== 'off',
  },
  // Late, so that its recordings begin with every actor in place.
  { name: 'inspector', load: () => import('../features/inspector.js') },
  // Last, because it reports that the daemon is ready.
  {
    name: 'systemd',
    load: () => import('../features/systemd.js'),
    wanted: () => Boolean(process.env.NOTIFY_SOCKET),
  },
];
