import { moduleSubsystem } from '../../actors/module/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(moduleSubsystem(config));
}
