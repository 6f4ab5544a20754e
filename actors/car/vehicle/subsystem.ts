import type { Config } from '../../config.js';
import type { Subsystem } from '../../kernel/subsystem.js';

export function vehicleSubsystem(_config: Config): Subsystem {
  return { name: 'vehicle', actors: [] };
}
