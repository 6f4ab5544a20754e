import { settlesWithin, sleep } from '../../actors/kernel/clock.js';
import { saveCodeCache } from '../code-cache.js';
import { interrupted } from '../terminal/exit.js';
import {
  createDaemon,
  type DaemonOptions,
  startEssentialFeatures,
  startFurtherFeatures,
} from './assemble.js';
import { surviveStrayErrors } from './stray-errors.js';

/** Time for last frames, such as the end of a comfort job, to reach the bus. */
const FAREWELL_MS = 150;
const CLOSING_LIMIT_MS = 3_000;

/** Runs the bridge until a signal ends it. */
export async function runDaemon(options: DaemonOptions): Promise<void> {
  const signal = interrupted();
  const { daemon, close } = await createDaemon(options);
  const { bridge } = daemon;
  surviveStrayErrors(bridge);
  try {
    await startEssentialFeatures(daemon);
    if (daemon.config.ibus.port !== undefined) saveCodeCache();
    keepYoungHeapSmall();
    await startFurtherFeatures(daemon);
    await stayAliveUntil(signal);
    bridge.send({ type: 'system.stopping' });
    await sleep(bridge.clock, FAREWELL_MS);
  } finally {
    await settlesWithin(bridge.clock, CLOSING_LIMIT_MS, close());
  }
}

/** Signal handlers alone do not keep Node.js running, and an idle bridge has no timer. */
async function stayAliveUntil(end: Promise<void>): Promise<void> {
  const { port1 } = new MessageChannel();
  port1.ref();
  await end;
  port1.close();
}

/** The burst of loading would grow it by some 10 MB for good, and a running bridge allocates little. */
function keepYoungHeapSmall(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=1');
}
