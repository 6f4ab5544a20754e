import { defineActor } from '../../actors/kernel/subsystem.js';
import type { Stage } from '../stage.js';
import { simDriverMachine } from './driver.js';
import { simNarratorMachine } from './narrator.js';
import { simulateCar } from './simulation.js';

/** A simulated car for people to watch: narrated, and with a driver unless the config says not. */
export function demonstrateCar(stage: Stage): void {
  simulateCar(stage);
  stage.world.add({
    name: 'simDemo',
    actors: [
      defineActor('car', simNarratorMachine),
      ...(stage.config.sim.demo ? [defineActor('driver', simDriverMachine)] : []),
    ],
  });
}
