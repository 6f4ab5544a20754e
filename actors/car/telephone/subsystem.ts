import type { Config } from '../../config.js';
import type { Subsystem } from '../../kernel/subsystem.js';

export function telephoneSubsystem(_config: Config): Subsystem {
  return { name: 'telephone', actors: [] };
}
