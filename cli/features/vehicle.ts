import { vehicleSubsystem } from '../../actors/car/vehicle/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(vehicleSubsystem(config));
}
