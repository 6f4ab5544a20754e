import { filter, firstValueFrom } from 'rxjs';

import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { serialPort } from '../../io/kernel/serial-port.js';
import { hostNetwork } from '../../io/module/host-network.js';
import { notice } from '../../machines/kernel/events.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { startChip } from '../../sim/module/chip.js';
import { PacedClock } from '../../sim/kernel/paced-clock.js';
import { logNotices } from '../daemon/log.js';
import { interrupted } from '../terminal/exit.js';

export interface ServeFlags {
  port: string;
  baud: number;
  allow?: string[];
  listen?: string;
}

export async function serve({
  port: path,
  baud: baudRate,
  allow,
  listen,
}: ServeFlags): Promise<void> {
  const signal = interrupted();
  const network = hostNetwork({ allow });
  const clock = new PacedClock(realClock());
  const world = new ActorSystem(clock);
  const line = serialPort('uart', { path, baudRate });
  const tell = (message: string): void => world.send(notice('info', message));
  logNotices(world, 'info');
  startChip({ world, seed: 1 }, line, network);
  const inspector = listen === undefined ? undefined : await inspect(world, listen, path);
  if (inspector) tell(`The inspector is at ${inspector.url}`);

  line.events.subscribe(({ type }) => {
    if (type === 'uart.opened') tell(`A simulated module is ready on ${path}`);
  });
  const closed = firstValueFrom(line.events.pipe(filter((event) => event.type === 'uart.closed')), {
    defaultValue: undefined,
  });
  line.commands['uart.open']({ type: 'uart.open' });
  const loss = await Promise.race([signal, closed]);
  await Promise.all([world.stop(), inspector?.close()]);
  clock.stop();
  if (loss) throw new Failure(loss.reason);
}

async function inspect(world: ActorSystem, listen: string, path: string) {
  const { startInspector } = await import('../../io/inspector/server.js');
  return startInspector({ listen, systems: { world }, title: `Simulated module on ${path}` });
}
