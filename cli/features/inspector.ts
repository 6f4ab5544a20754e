import type { Daemon } from '../daemon/daemon.js';

export function start(_daemon: Daemon): void {
  return;
}
