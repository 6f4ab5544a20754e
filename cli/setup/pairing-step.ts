import { spinner } from '@clack/prompts';

import type { Config } from '../../actors/config.js';
import { sleep } from '../../actors/kernel/clock.js';
import { ServiceClient } from '../../io/appliance/service-client.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { printable } from '../../protocols/kernel/printable.js';

/** The radio has just been unblocked or restarted, and takes a moment to come up. */
const ADAPTER_WAIT_MS = 30_000;
const ASK_EVERY_MS = 1_000;

export async function openPairing({ http, bluetooth }: Config): Promise<void> {
  const [clock, service, progress] = [realClock(), new ServiceClient(http), spinner()];
  progress.start('Opening pairing');
  const deadline = clock.now() + ADAPTER_WAIT_MS;
  while (await service.status()) {
    if (await service.openPairing())
      return progress.stop(
        printable(`Pairing is open for three minutes: choose "${bluetooth.name}" on the phone`),
      );
    if (clock.now() > deadline)
      return progress.error('Pairing did not open, because Bluetooth is not ready');
    await sleep(clock, ASK_EVERY_MS);
  }
  progress.error('The bridge does not answer. With no phone yet, it opens pairing itself');
}
