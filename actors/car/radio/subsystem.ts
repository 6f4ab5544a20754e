import type { Config } from '../../config.js';
import type { Subsystem } from '../../kernel/subsystem.js';

export function radioSubsystem(_config: Config): Subsystem {
  return { name: 'radio', actors: [] };
}
