import { createBridge } from '../../actors/bridge.js';
import type { Config } from '../../actors/config.js';
import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { settlesWithin, sleep } from '../../actors/kernel/clock.js';
import type { TimerService } from '../../actors/kernel/timer-service.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { notice } from '../../machines/kernel/events.js';
import { messageOf, UsageError } from '../../protocols/kernel/failure.js';
import { interrupted } from '../terminal/exit.js';
import type { Daemon } from './daemon.js';
import { ESSENTIAL_FEATURES, FURTHER_FEATURES } from './features.js';
import { usualStateDir } from './load-config.js';
import { logNotices, narrate } from './log.js';
import { surviveStrayErrors } from './stray-errors.js';

/** Time for last frames, such as the end of a comfort job, to reach the bus. */
const FAREWELL_MS = 150;
/** Loading a feature blocks the thread. This is time enough to announce, or to answer the radio. */
const BETWEEN_FEATURES_MS = 15;
const CLOSING_LIMIT_MS = 3_000;

/** Runs the bridge until a signal ends it. */
export async function runDaemon({
  config,
  configFolder,
  simulated,
}: Pick<Daemon, 'config' | 'configFolder' | 'simulated'>): Promise<void> {
  const signal = interrupted();
  const phone = config.bluetooth.phone ?? (simulated ? 'sim' : 'bluez');
  const clock = await chooseClock(config, phone);
  const bridge = createBridge(clock);
  const world = new ActorSystem(clock);
  const cleanUps: (() => void | Promise<void>)[] = [];
  const daemon: Daemon = {
    config,
    bridge,
    world,
    simulated,
    configFolder,
    log: logNotices(bridge, config.daemon.log_level),
    seed: 1,
    routes: new Map(),
    phone,
    stateDir: config.daemon.state_dir ?? (simulated ? undefined : usualStateDir()),
    onStop: (cleanUp) => cleanUps.unshift(cleanUp),
  };
  narrate(world, config.daemon.log_level);
  surviveStrayErrors(bridge);
  bridge.show('timer', clock.actor, 'kernel');

  try {
    await startFeatures(daemon);
    await stayAliveUntil(signal);
    bridge.send({ type: 'system.stopping' });
    await sleep(clock, FAREWELL_MS);
  } finally {
    const close = async (): Promise<void> => {
      await Promise.all([bridge.stop(), world.stop()]);
      for (const cleanUp of cleanUps) await cleanUp();
    };
    await settlesWithin(clock, CLOSING_LIMIT_MS, close());
  }
}

/** Signal handlers alone do not keep Node.js running, and an idle bridge has no timer. */
async function stayAliveUntil(end: Promise<void>): Promise<void> {
  const { port1 } = new MessageChannel();
  port1.ref();
  await end;
  port1.close();
}

/** With no real device to keep up with, a busy computer may slow a simulation but not upset it. */
async function chooseClock(config: Config, phone: Daemon['phone']): Promise<TimerService> {
  const devices = [config.ibus.port, config.module.port, config.video.folder];
  if (phone === 'bluez' || devices.some((path) => path !== undefined)) return realClock();
  const { PacedClock } = await import('../../sim/kernel/paced-clock.js');
  return new PacedClock(realClock());
}

async function startFeatures(daemon: Daemon): Promise<void> {
  for (const { load } of ESSENTIAL_FEATURES) await (await load()).start(daemon);
  await sleep(daemon.bridge.clock, BETWEEN_FEATURES_MS);
  await keepYoungHeapSmall();
  for (const { name, load, wanted } of FURTHER_FEATURES) {
    if (wanted?.(daemon) === false) continue;
    await sleep(daemon.bridge.clock, BETWEEN_FEATURES_MS);
    try {
      await (await load()).start(daemon);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      daemon.bridge.send(notice('error', `Running without ${name}: ${messageOf(error)}`));
    }
  }
}

/** The burst of loading would grow it by some 10 MB for good, and a running bridge allocates little. */
async function keepYoungHeapSmall(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--semi-space-growth-factor=1');
}
