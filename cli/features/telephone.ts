import { telephoneSubsystem } from '../../actors/car/telephone/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(telephoneSubsystem(config));
}
