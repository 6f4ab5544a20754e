import type { Config } from '../../config.js';
import type { Subsystem } from '../../kernel/subsystem.js';

export function displaySubsystem(_config: Config): Subsystem {
  return { name: 'display', actors: [] };
}
