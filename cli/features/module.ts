import type { Config } from '../../actors/config.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import type { Daemon } from '../daemon/daemon.js';

type Key = keyof Config['module'];

/** A key that means nothing without another. */
const NEEDS: [key: Key, needed: Key][] = [
  ['password', 'ssid'],
  ['hotspot_password', 'hotspot_ssid'],
  ['hotspot_channel', 'hotspot_ssid'],
];
const NEEDS_OF_REAL_MODULE: typeof NEEDS = [
  ['ssid', 'port'],
  ['hotspot_ssid', 'port'],
];

export async function start(daemon: Daemon): Promise<void> {
  const { bridge, config, simulated } = daemon;
  for (const [key, needed] of simulated ? NEEDS : [...NEEDS, ...NEEDS_OF_REAL_MODULE]) {
    if (config.module[key] !== undefined && config.module[needed] === undefined) {
      throw new UsageError(`The config sets module.${key}, so it must set module.${needed} too`);
    }
  }
  if (config.module.port !== undefined) {
    const { serialModule } = await import('../../io/module/serial-module.js');
    bridge.connect('module', serialModule(config.module.port, config.module.baud_rate));
  } else if (simulated) {
    const { hostNetwork } = await import('../../io/module/host-network.js');
    const { simulateModule } = await import('../../sim/module/simulation.js');
    simulateModule(daemon, hostNetwork());
  } else return;
  const { moduleSubsystem } = await import('../../actors/module/subsystem.js');
  bridge.add(moduleSubsystem(config));
}
