import { defineActor } from '../../actors/kernel/subsystem.js';
import type { Stage } from '../stage.js';
import { simDriverMachine } from './driver.js';
import { simNarratorMachine } from './narrator.js';
import { simulateCar } from './simulation.js';

/** On real time a busy computer stalls car and bridge alike, which is no fault of the changer. */
const REAL_TIME_PATIENCE_MS = 10_000;

/** A simulated car for people to watch: narrated, and with a driver unless the config says not. */
export function demonstrateCar(stage: Stage): void {
  simulateCar(stage, { patienceMs: REAL_TIME_PATIENCE_MS });
  stage.world.add({
    name: 'simDemo',
    actors: [
      defineActor('car', simNarratorMachine),
      ...(stage.config.sim.demo ? [defineActor('driver', simDriverMachine)] : []),
    ],
  });
}
