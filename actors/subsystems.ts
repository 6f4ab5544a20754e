import type { Config } from './config.js';

/** What the daemon knows before it loads anything. */
export interface Circumstances {
  readonly config: Config;
  /** `--sim`: whatever has no real device named is simulated. */
  readonly simulated: boolean;
  readonly phone: NonNullable<Config['bluetooth']['phone']>;
}

export interface SubsystemDeclaration {
  name: string;
  /** Under `actors/` and `machines/`. Its name, if left out. */
  folder?: string;
  /** Without it there is no bridge, so it starts first and its failure ends the daemon. */
  essential?: boolean;
  /** Asked before loading, so that an unused subsystem costs neither time nor memory. */
  wanted?: (circumstances: Circumstances) => boolean;
}

const hasPhone = ({ phone }: Circumstances): boolean => phone !== 'none';

/**
 * Every subsystem, in the order of their start. From this list and the files in each folder,
 * `npm run generate` makes what the daemon, the replay and the test harness import.
 */
export const DECLARED_SUBSYSTEMS: readonly SubsystemDeclaration[] = [
  // First, so that the next loads while it listens for a gap on the bus.
  { name: 'ibus', essential: true },
  { name: 'radio', folder: 'car/radio', essential: true },
  { name: 'vehicle', folder: 'car/vehicle' },
  { name: 'display', folder: 'car/display' },
  { name: 'bluetooth', wanted: hasPhone },
  { name: 'telephone', folder: 'car/telephone', wanted: hasPhone },
  { name: 'profiles', folder: 'bluetooth/profiles', wanted: hasPhone },
  { name: 'wifi', wanted: ({ simulated }) => simulated },
  { name: 'module' },
  { name: 'video' },
  {
    name: 'power',
    folder: 'appliance',
    wanted: ({ config }) => (config.power.enable_line ?? config.power.sleep_command) !== undefined,
  },
  { name: 'mqtt', wanted: ({ config }) => config.mqtt.url !== undefined },
];
