import { existsSync } from 'node:fs';

import { sleep } from '../../actors/kernel/clock.js';
import type { Daemon } from '../daemon/daemon.js';
import { interrupted } from '../terminal/exit.js';

const LOOK_EVERY_MS = 100;
const LIMIT_MS = 90_000;

/**
 * The unit starts the bridge before the system is up, for the radio's sake. The other features would
 * miss D-Bus, their devices and their disks, so they wait here for the file that the unit names.
 */
export async function start({ bridge: { clock } }: Daemon): Promise<void> {
  const deadline = clock.now() + LIMIT_MS;
  const stopped = interrupted().then(() => true);
  while (!existsSync(process.env.DASHBRIDGE_AWAIT ?? '') && clock.now() < deadline) {
    if (await Promise.race([stopped, sleep(clock, LOOK_EVERY_MS)])) return;
  }
}
