import { displaySubsystem } from '../../actors/car/display/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(displaySubsystem(config));
}
