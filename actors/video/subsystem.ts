import type { Config } from '../config.js';
import type { Subsystem } from '../kernel/subsystem.js';

export function videoSubsystem(_config: Config): Subsystem {
  return { name: 'video', actors: [] };
}
