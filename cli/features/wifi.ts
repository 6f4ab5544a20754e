import { wifiSubsystem } from '../../actors/wifi/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(wifiSubsystem(config));
}
