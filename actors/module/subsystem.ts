import type { Config } from '../config.js';
import type { Subsystem } from '../kernel/subsystem.js';

export function moduleSubsystem(_config: Config): Subsystem {
  return { name: 'module', actors: [] };
}
