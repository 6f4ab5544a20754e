import { type SimulatedBus, simulateBus } from '../ibus/bus.js';
import type { Stage } from '../stage.js';

/** A wire with no modules on it. */
export interface BareCar {
  readonly bus: SimulatedBus;
}

/** A wire with the bridge's adapter on it, and no module. */
export function simulateBareCar({ world, bridge, seed }: Stage): BareCar {
  const bus = simulateBus(world, seed);
  bridge.connect('serial', bus.adapter.port);
  return { bus };
}
