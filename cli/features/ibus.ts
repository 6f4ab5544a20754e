import { ibusSubsystem } from '../../actors/ibus/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(ibusSubsystem(config));
}
