import type { Config } from '../../config.js';
import type { Subsystem } from '../../kernel/subsystem.js';

export function profilesSubsystem(_config: Config): Subsystem {
  return { name: 'profiles', actors: [] };
}
