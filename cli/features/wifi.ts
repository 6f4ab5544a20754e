import { simulateWifi } from '../../sim/wifi/simulation.js';
import type { Daemon } from '../daemon/daemon.js';

/** The receive path has no real side: only a simulation or a capture feeds it. */
export function start(daemon: Daemon): void {
  simulateWifi(daemon);
}
