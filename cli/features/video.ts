import { videoSubsystem } from '../../actors/video/subsystem.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  bridge.add(videoSubsystem(config));
}
