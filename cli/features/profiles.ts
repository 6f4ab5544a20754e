import { profilesSubsystem } from '../../actors/bluetooth/profiles/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(profilesSubsystem(config));
}
