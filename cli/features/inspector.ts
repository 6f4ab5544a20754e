import { notice } from '../../machines/kernel/events.js';
import type { Daemon } from '../daemon/daemon.js';

const REAL_CAR_LOCK = {
  reason: 'This is a real car, so sending events is off; set http.allow_events = true to allow it',
  admitsOwnerEvents: true,
};

export async function start(daemon: Daemon): Promise<void> {
  if (daemon.config.http.listen !== 'off') await serve(daemon);
}

async function serve({ config, bridge, world, routes, simulated, onStop }: Daemon): Promise<void> {
  const { startInspector } = await import('../../io/inspector/server.js');
  const { listen, token, hosts, allow_events } = config.http;
  const isRealCar = config.ibus.port !== undefined;
  const inspector = await startInspector({
    listen,
    token,
    hosts,
    routes,
    systems: { bridge, world },
    title: isRealCar ? `Car on ${config.ibus.port}` : `Simulated ${config.sim.car}`,
    locks: { bridge: isRealCar && !allow_events ? REAL_CAR_LOCK : undefined },
  });
  onStop(() => inspector.close());
  (simulated ? world : bridge).send(notice('info', `The inspector is at ${inspector.url}`));
}
