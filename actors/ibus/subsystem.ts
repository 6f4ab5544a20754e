import type { Config } from '../config.js';
import type { Subsystem } from '../kernel/subsystem.js';

export function ibusSubsystem(_config: Config): Subsystem {
  return { name: 'ibus', actors: [] };
}
