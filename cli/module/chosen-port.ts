import { realClock } from '../../io/kernel/real-clock.js';
import type { Notice } from '../../machines/kernel/events.js';
import type { ModulePort } from '../../machines/module/ports.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';

export interface PortFlags {
  port?: string;
  baud: number;
  sim?: true;
  allow?: string[];
  verbose?: true;
}

export interface ChosenPort {
  port: ModulePort;
  /** Why a simulated module last said `CMDRSP:ERROR`, which a real one never tells. */
  lastRefusal: () => string | undefined;
}

export async function chosenPort(flags: PortFlags): Promise<ChosenPort> {
  if (flags.sim) return simulatedPort(flags);
  if (!flags.port) throw new UsageError('No module is named: give --port PATH, or try --sim');
  const { serialModule } = await import('../../io/module/serial-module.js');
  return { port: serialModule(flags.port, flags.baud), lastRefusal: () => undefined };
}

async function simulatedPort({ allow, verbose }: PortFlags): Promise<ChosenPort> {
  const { hostNetwork } = await import('../../io/module/host-network.js');
  const { simulatedModule } = await import('../../sim/module/simulation.js');
  const { port, world } = simulatedModule(realClock(), { network: hostNetwork({ allow }) });
  let refusal: string | undefined;
  world.bus.traffic.subscribe(({ event, source }) => {
    if (event.type !== 'system.notice') return;
    const { level, message } = event as Notice;
    if (level === 'debug') return;
    if (source === 'module') refusal = message;
    if (verbose) process.stderr.write(`${printable(message)}\n`);
  });
  return { port, lastRefusal: () => refusal };
}
