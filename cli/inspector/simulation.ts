import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import type { Extension } from '../../io/inspector/server.js';
import { simulationControls } from '../../io/inspector/simulation-controls.js';
import { formatAddress, parseAddress } from '../../protocols/inspector/listen-address.js';
import { CAR_MODELS, type CarName } from '../../sim/car/models.js';
import { Journal, MAX_ACTIONS } from '../../sim/inspector/journal.js';
import { PacedClock } from '../../sim/kernel/paced-clock.js';
import type { Daemon } from '../daemon/daemon.js';

/** The page's controls of a simulation; none if it must keep up with a real device. */
export function controlsOf(daemon: Daemon, url: () => string): Extension | undefined {
  const { bridge, world, config } = daemon;
  const { clock } = bridge;
  if (!(clock instanceof PacedClock)) return undefined;
  // Ports may need their timers to close.
  bridge.bus.register('system.stopping', () => clock.setPace({ isPaused: false, speed: 1 }));
  const journal = new Journal({ bridge, world });
  const titles = Object.entries(CAR_MODELS).map(([name, { title }]) => [name, title] as const);
  return simulationControls({
    clock,
    car: config.sim.car,
    cars: Object.fromEntries(titles),
    changeCar(name) {
      if (config.recorder.file !== undefined) {
        throw new Refusal(409, 'A new start would overwrite the recording; use --car instead');
      }
      // The same port, even if any was asked for, so that the page finds it again.
      const port = Number(new URL(url()).port || 80);
      const http = {
        ...config.http,
        listen: formatAddress({ ...parseAddress(config.http.listen), port }),
      };
      daemon.restart({ ...config, http, sim: { ...config.sim, car: name as CarName } });
    },
    async writeTest() {
      if (journal.isOverfull) {
        throw new Refusal(409, `A test holds ${MAX_ACTIONS} actions at most; start the car afresh`);
      }
      return (await import('../../sim/inspector/test-writer.js')).writeTest(journal, config);
    },
  });
}
