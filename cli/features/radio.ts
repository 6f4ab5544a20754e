import { radioSubsystem } from '../../actors/car/radio/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(radioSubsystem(config));
}
