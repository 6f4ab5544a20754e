import type { Config } from '../config.js';
import type { Subsystem } from '../kernel/subsystem.js';

export function wifiSubsystem(_config: Config): Subsystem {
  return { name: 'wifi', actors: [] };
}
