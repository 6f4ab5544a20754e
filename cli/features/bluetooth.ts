import { bluetoothSubsystem } from '../../actors/bluetooth/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(bluetoothSubsystem(config));
}
