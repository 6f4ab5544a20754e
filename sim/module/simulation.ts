import { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { modulePort } from '../../actors/module/pipeline/module-port.js';
import type { ModulePort, NetworkPort } from '../../machines/module/ports.js';
import type { Stage } from '../stage.js';
import { Cable } from './cable.js';
import { type SimulatedChip, startChip } from './chip.js';
import { PacedClock } from '../kernel/paced-clock.js';

/** A simulated Wi-Fi module, and the port that leads to it. */
export interface SimulatedModule extends Omit<SimulatedChip, 'control'> {
  /** For the host: `WifiModule.open(port, clock)`. */
  readonly port: ModulePort;
  readonly world: ActorSystem;
  unplug(): void;
  plugIn(): void;
}

function wireUp(stage: Pick<Stage, 'world' | 'seed'>, network?: NetworkPort): SimulatedModule {
  const { world } = stage;
  const cable = new Cable(world.clock);
  const { control, ...chip } = startChip(stage, cable.device, network);
  return {
    ...chip,
    world,
    port: modulePort(cable.host, world.clock, control),
    unplug: () => cable.unplug(),
    plugIn: () => cable.plugIn(),
  };
}

/** Adds the module to a simulated world, and plugs it into the bridge. */
export function simulateModule(stage: Stage, network?: NetworkPort): SimulatedModule {
  const module = wireUp(stage, network);
  stage.bridge.connect('module', module.port);
  return module;
}

/**
 * A module in a world of its own, which ends when its port is closed.
 *
 * @example
 * const wifi = WifiModule.open(simulatedModule(clock).port, clock);
 * await clock.advanceUntil(wifi.wlan.connect('Garage', 'open-sesame'));
 */
export function simulatedModule(
  clock: Clock,
  options: { network?: NetworkPort; seed?: number } = {},
): SimulatedModule {
  const paced = new PacedClock(clock);
  const world = new ActorSystem(paced);
  const module = wireUp({ world, seed: options.seed ?? 1 }, options.network);
  const close = async (): Promise<void> => {
    await Promise.all([module.port.close(), world.stop()]);
    paced.stop();
  };
  return { ...module, port: { ...module.port, close } };
}
