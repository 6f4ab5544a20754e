import { firstValueFrom } from 'rxjs';

import { ibusSubsystem } from '../../actors/ibus/subsystem.js';
import { adapterPort } from '../../io/ibus/adapter-port.js';
import { Failure } from '../../protocols/kernel/failure.js';
import type { Daemon } from '../daemon/daemon.js';

export async function start(daemon: Daemon): Promise<void> {
  const { bridge, config } = daemon;
  if (config.ibus.port === undefined) {
    (await import('../../sim/car/simulation.js')).simulateCar(daemon);
    return bridge.add(ibusSubsystem(config));
  }
  const port = adapterPort(config.ibus.port);
  const firstAttempt = firstValueFrom(port.events);
  port.commands['serial.open']({ type: 'serial.open' });
  const outcome = await firstAttempt;
  // Two daemons would answer the radio twice. Any other fault may pass, and is waited out.
  if (outcome.type === 'serial.closed' && outcome.fault === 'busy')
    throw new Failure(outcome.reason);
  bridge.connect('serial', port);
  bridge.add(ibusSubsystem(config));
}
