import { withoutOwnContexts } from '../../actors/recording/client/flight-recorder.js';
import type { Inspector } from '../../io/inspector/server.js';
import { notice } from '../../machines/kernel/events.js';
import { parseAddress } from '../../protocols/inspector/listen-address.js';
import type { Daemon } from '../daemon/daemon.js';
import { keepFlightRecording } from '../recording/daemon-recorder.js';

/** Where `@statelyai/inspect/server` listens unless told otherwise. */
const USUAL_STATELY = 'localhost:8080';
const REAL_CAR_LOCK = {
  reason: 'This is a real car, so sending events is off; set http.allow_events = true to allow it',
  admitsOwnerEvents: true,
};

export async function start(daemon: Daemon): Promise<void> {
  const { http, recorder } = daemon.config;
  if (recorder.inputs > 0) keepFlightRecording(daemon);
  if (recorder.file !== undefined) await recordTo(recorder.file, daemon);
  if (http.stately) await relayTo(http.stately === true ? USUAL_STATELY : http.stately, daemon);
  // Last, so that a busy port costs nothing else.
  if (http.listen !== 'off') await serve(daemon);
}

async function recordTo(path: string, { config, bridge, onStop }: Daemon): Promise<void> {
  const { RecordingFile } = await import('../../io/recording/recording-file.js');
  const { headerFor } = await import('../../actors/recording/pipeline/header.js');
  const file = await RecordingFile.open(withoutOwnContexts(bridge), {
    path,
    maxBytes: config.recorder.file_megabytes * 2 ** 20,
    header: headerFor({ machines: bridge.machines(), ports: bridge.ports(), config }),
    clock: bridge.clock,
    failed: ({ message }) => bridge.send(notice('error', `${message}. Recording has stopped`)),
  });
  onStop(() => file.close());
}

async function relayTo(address: string, { bridge, world, onStop }: Daemon): Promise<void> {
  const { relayToStately } = await import('../../io/inspector/stately-relay.js');
  onStop(
    await relayToStately(parseAddress(address), { bridge, world }, bridge.clock, (news) =>
      bridge.send(news),
    ),
  );
}

async function serve(daemon: Daemon): Promise<void> {
  const { config, bridge, world, routes, simulated, onStop } = daemon;
  const { startInspector, withoutControls } = await import('../../io/inspector/server.js');
  const { ownerRoutes } = await import('../../io/inspector/owner-routes.js');
  const { listen, token, hosts, allow_events } = config.http;
  const isRealCar = config.ibus.port !== undefined;
  const controls = isRealCar
    ? undefined
    : (await import('../inspector/simulation.js')).controlsOf(daemon, () => inspector.url);
  const inspector: Inspector = await startInspector(
    {
      listen,
      token,
      hosts,
      routes,
      systems: { bridge, world },
      title: isRealCar ? `Car on ${config.ibus.port}` : `Simulated ${config.sim.car}`,
      locks: { bridge: isRealCar && !allow_events ? REAL_CAR_LOCK : undefined },
    },
    ownerRoutes(bridge, isRealCar),
    controls ?? withoutControls,
  );
  onStop(() => inspector.close());
  (simulated ? world : bridge).send(notice('info', `The inspector is at ${inspector.url}`));
}
