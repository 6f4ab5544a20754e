import { createBridge } from '../../actors/bridge.js';
import type { Config } from '../../actors/config.js';
import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { sleep } from '../../actors/kernel/clock.js';
import type { TimerService } from '../../actors/kernel/timer-service.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { SoundCard } from '../../io/kernel/sound-card.js';
import { notice } from '../../machines/kernel/events.js';
import { messageOf, UsageError } from '../../protocols/kernel/failure.js';
import type { Daemon } from './daemon.js';
import { ESSENTIAL_FEATURES, FURTHER_FEATURES } from './features.js';
import { usualStateDir } from './load-config.js';
import { logNotices, narrate } from './log.js';

/** Loading a feature blocks the thread. This is time enough to announce, or to answer the radio. */
const BETWEEN_FEATURES_MS = 15;

export type DaemonOptions = Pick<Daemon, 'config' | 'configFolder' | 'simulated'>;

/** A daemon with no features yet, and the function that closes all that they will open. */
export async function createDaemon(
  { config, configFolder, simulated }: DaemonOptions,
  restart: Daemon['restart'] = () => undefined,
): Promise<{ daemon: Daemon; close: () => Promise<void> }> {
  const phone = config.bluetooth.phone ?? (simulated ? 'sim' : 'bluez');
  const cleanUps: (() => void | Promise<void>)[] = [];
  const onStop: Daemon['onStop'] = (cleanUp) => cleanUps.unshift(cleanUp);
  const clock = await chooseClock(config, phone, onStop);
  const bridge = createBridge(clock);
  const world = new ActorSystem(clock);
  const daemon: Daemon = {
    config,
    bridge,
    world,
    simulated,
    configFolder,
    log: logNotices(bridge, config.daemon.log_level),
    seed: 1,
    routes: new Map(),
    soundCard: new SoundCard(),
    phone,
    stateDir: config.daemon.state_dir ?? (simulated ? undefined : usualStateDir()),
    restart,
    onStop,
  };
  narrate(world, config.daemon.log_level);
  bridge.show('timer', clock.actor, 'kernel');
  const close = async (): Promise<void> => {
    await Promise.all([bridge.stop(), world.stop()]);
    for (const cleanUp of cleanUps) await cleanUp();
  };
  return { daemon, close };
}

/** With no real device to keep up with, a busy computer may slow a simulation but not upset it. */
async function chooseClock(
  config: Config,
  phone: Daemon['phone'],
  onStop: Daemon['onStop'],
): Promise<TimerService> {
  const devices = [config.ibus.port, config.module.port, config.video.folder];
  if (phone === 'bluez' || devices.some((path) => path !== undefined)) return realClock();
  const { PacedClock } = await import('../../sim/kernel/paced-clock.js');
  const clock = new PacedClock(realClock());
  onStop(() => clock.stop());
  return clock;
}

export async function startEssentialFeatures(daemon: Daemon): Promise<void> {
  for (const { load } of ESSENTIAL_FEATURES) await (await load()).start(daemon);
  await sleep(daemon.bridge.clock, BETWEEN_FEATURES_MS);
}

export async function startFurtherFeatures(daemon: Daemon): Promise<void> {
  for (const { name, load, wanted } of FURTHER_FEATURES) {
    if (wanted?.(daemon) === false) continue;
    // Not on the bridge's clock, which the inspector may pause from the moment that it listens.
    await sleep(realClock(), BETWEEN_FEATURES_MS);
    try {
      await (await load()).start(daemon);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      daemon.bridge.send(notice('error', `Running without ${name}: ${messageOf(error)}`));
    }
  }
}
