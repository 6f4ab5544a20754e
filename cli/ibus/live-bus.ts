import { ibusSubsystem } from '../../actors/ibus/subsystem.js';
import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { openAdapter } from '../../io/ibus/adapter-port.js';
import { realClock } from '../../io/kernel/real-clock.js';
import type { IbusEvent } from '../../machines/ibus/events.js';
import { warn } from '../terminal/output.js';

export interface AdapterOptions {
  port: string;
  cts?: true;
}

/** The transceiver alone on an adapter. Unlike the daemon, a command does not wait for one. */
export async function openLiveBus(
  { port, cts }: AdapterOptions,
  tell: (warning: string) => void = warn,
): Promise<ActorSystem<IbusEvent>> {
  const system = new ActorSystem<IbusEvent>(realClock());
  system.connect('serial', await openAdapter(port, ['missing', 'busy', 'unusable']));
  system.bus.stream('system.notice').subscribe(({ level, message }) => {
    if (level === 'warn' || level === 'error') tell(message);
  });
  system.add(ibusSubsystem({ ibus: { port, cts: cts ?? false } }));
  return system;
}
