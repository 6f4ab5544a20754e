import { filter, Subject, take } from 'rxjs';

import { defineActor } from '../../actors/kernel/subsystem.js';
import type { Stage } from '../stage.js';
import { monitorIn } from './dashboard.js';
import { type ChooseRow, DRIVER_ID, simDriverMachine } from './driver.js';
import type { TurnKnob } from './events.js';
import { CAR_MODELS, hasMonitor } from './models.js';
import { simNarratorMachine } from './narrator.js';
import { simulateCar } from './simulation.js';

/** On real time a busy computer stalls car and bridge alike, which is no fault of the changer. */
const REAL_TIME_PATIENCE_MS = 10_000;

/** A simulated car for people to watch, with a narrator. */
export function demonstrateCar(stage: Stage): void {
  simulateCar(stage, { patienceMs: REAL_TIME_PATIENCE_MS });
  stage.world.add({ name: 'simDemo', actors: [defineActor('car', simNarratorMachine)] });
}

/** Puts a driver in, who stops as soon as the user does something. */
export function startTour({ world, config }: Pick<Stage, 'world' | 'config'>): void {
  const tour = { hasMonitor: hasMonitor(CAR_MODELS[config.sim.car].display) };
  const turns = new Subject<TurnKnob>();
  // The driver's eyes: the menu's rows depend on the phone.
  world.connect<TurnKnob, ChooseRow>(DRIVER_ID, {
    events: turns,
    commands: {
      'driver.choose': ({ row }) => {
        const steps = monitorIn(world).rows.findIndex((text) => text.startsWith(row));
        if (steps >= 0) turns.next({ type: 'sim.knob', steps, push: true });
      },
    },
    close: () => undefined,
  });
  world.add({ name: 'simDemo', actors: [defineActor(DRIVER_ID, simDriverMachine, tour)] });
  world.inputs
    .pipe(
      filter(({ input }) => input.kind === 'event' && input.source === 'inspector'),
      take(1),
    )
    .subscribe(() => world.sendTo(DRIVER_ID, { type: 'driver.makeWay' }));
}
