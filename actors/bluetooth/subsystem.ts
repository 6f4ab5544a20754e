import type { Config } from '../config.js';
import type { Subsystem } from '../kernel/subsystem.js';

export function bluetoothSubsystem(_config: Config): Subsystem {
  return { name: 'bluetooth', actors: [] };
}
