import { ibusSubsystem } from '../../actors/ibus/subsystem.js';
import { openAdapter } from '../../io/ibus/adapter-port.js';
import type { Daemon } from '../daemon/daemon.js';

export async function start(daemon: Daemon): Promise<void> {
  const { bridge, config } = daemon;
  if (config.ibus.port === undefined) {
    (await import('../../sim/car/demo.js')).demonstrateCar(daemon);
  } else {
    // Two daemons would answer the radio twice. Any other fault may pass, and is waited out.
    bridge.connect('serial', await openAdapter(config.ibus.port, ['busy'], { quickStart: true }));
  }
  bridge.add(ibusSubsystem(config));
}
