import { defineActor } from '../../actors/kernel/subsystem.js';
import type { IgnitionPosition } from '../../protocols/ibus/messages/cluster.js';
import type { Stage } from '../stage.js';
import { simulateBareCar } from './bare.js';
import { PATIENCE_MS, simChangerLinkMachine } from './changer-link.js';
import { simClusterMachine } from './cluster.js';
import { displayActors, mainLine, midIn, monitorIn } from './dashboard.js';
import type { DriverEvent, PressRadio, RadioSource, WheelKey } from './events.js';
import { CAR_MODELS } from './models.js';
import { simRadioMachine } from './radio.js';
import { simulateCarTelephone } from './telephone/simulation.js';
import { simulateVehicle } from './vehicle/simulation.js';
import { HOLD_AFTER_MS, simWheelMachine } from './wheel.js';

export interface CarOptions {
  /** How long the radio waits for the changer's answer before it drops it. */
  patienceMs?: number;
}

/** The car that `config.sim.car` names, parked, with the bridge's adapter on its bus. */
export function simulateCar(stage: Stage, { patienceMs = PATIENCE_MS }: CarOptions = {}) {
  const { config, world } = stage;
  const model = CAR_MODELS[config.sim.car];
  const { bus } = simulateBareCar(stage);
  world.add({
    name: 'simCar',
    actors: [
      defineActor('simCluster', simClusterMachine, { kind: model.cluster }),
      defineActor('simWheel', simWheelMachine),
      ...displayActors(model),
      defineActor('simRadio', simRadioMachine, { display: model.display }),
      defineActor('simChangerLink', simChangerLinkMachine, { patienceMs }),
    ],
    retained: ['sim.ignition'],
  });

  const act = (event: DriverEvent): void => world.send(event);
  const radio = () => world.snapshot('simRadio', simRadioMachine);
  const link = () => world.snapshot('simChangerLink', simChangerLinkMachine);

  return {
    ...simulateVehicle(stage),
    telephone: simulateCarTelephone(stage),
    bus,
    ignition: (position: IgnitionPosition): void => act({ type: 'sim.turnKey', position }),
    wheel: {
      tap: (key: WheelKey): void => act({ type: 'sim.wheel', key }),
      /** The key is let go once the clock has moved on by `forMs`. */
      hold: (key: WheelKey, forMs = 2 * HOLD_AFTER_MS): void =>
        act({ type: 'sim.wheel', key, forMs }),
    },
    radio: {
      select: (source: RadioSource): void => act({ type: 'sim.select', source }),
      press: (key: PressRadio['key']): void => act({ type: 'sim.radioKey', key }),
      /** The line of a radio or MID; on a board monitor, the caller or the first row. */
      get display(): string {
        return mainLine(world, model);
      },
      get source(): RadioSource {
        return radio().value;
      },
      get volume(): number {
        return radio().context.volume;
      },
      get hasChanger(): boolean {
        return link().matches({ on: 'present' });
      },
      /** How often it has dropped the changer for a late answer. */
      get drops(): number {
        return link().context.drops;
      },
    },
    cluster: {
      get display(): string {
        return world.snapshot('simCluster', simClusterMachine).context.text;
      },
    },
    /** Only in a car that has one, as with `monitor`. */
    mid: midIn(world),
    monitor: monitorIn(world),
  };
}

export type SimulatedCar = ReturnType<typeof simulateCar>;
