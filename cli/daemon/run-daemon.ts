import type { Config } from '../../actors/config.js';
import { settlesWithin, sleep } from '../../actors/kernel/clock.js';
import { realClock } from '../../io/kernel/real-clock.js';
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
  let config: Config | undefined = options.config;
  while (config) config = await runOnce({ ...options, config }, signal);
}

/** Gives the config to start afresh with, if it ended for that. */
async function runOnce(options: DaemonOptions, signal: Promise<void>): Promise<Config | undefined> {
  let restart: (config: Config) => void;
  const restarting = new Promise<Config>((resolve) => (restart = resolve));
  const { daemon, close } = await createDaemon(options, (config) => restart(config));
  const { bridge } = daemon;
  const stopSurviving = surviveStrayErrors(bridge);
  // A simulation's own clock may be paused.
  const clock = realClock();
  let next: Config | undefined;
  try {
    await startEssentialFeatures(daemon);
    if (daemon.config.ibus.port !== undefined) saveCodeCache();
    keepYoungHeapSmall();
    await startFurtherFeatures(daemon);
    next = await stayAliveUntil(Promise.race([signal.then(() => undefined), restarting]));
    bridge.send({ type: 'system.stopping' });
    await sleep(clock, FAREWELL_MS);
  } finally {
    await settlesWithin(clock, CLOSING_LIMIT_MS, close());
  }
  if (next) stopSurviving();
  return next;
}

/** Signal handlers alone do not keep Node.js running, and an idle bridge has no timer. */
async function stayAliveUntil<Result>(end: Promise<Result>): Promise<Result> {
  const { port1 } = new MessageChannel();
  port1.ref();
  return end.finally(() => port1.close());
}

/** The burst of loading would grow it by some 10 MB for good, and a running bridge allocates little. */
function keepYoungHeapSmall(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=1');
}
