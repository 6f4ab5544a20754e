import { defineActor } from '../../actors/kernel/subsystem.js';
import type { IgnitionPosition } from '../../protocols/ibus/messages/cluster.js';
import type { Stage } from '../stage.js';
import { simulateBareCar } from './bare.js';
import { PATIENCE_MS, simChangerLinkMachine } from './changer-link.js';
import { simClusterMachine } from './cluster.js';
import { displayActors, mainLine, midIn, monitorIn } from './dashboard.js';
import type { DriverEvent, PressRadio, RadioSource, SimSource, WheelKey } from './events.js';
import { ifFitted } from './fitted.js';
import { CAR_MODELS, type CarName } from './models.js';
import { simRadioMachine } from './radio.js';
import { simRadioOutputMachine } from './radio-output.js';
import { simulateCarTelephone } from './telephone/simulation.js';
import { simulateVehicle } from './vehicle/simulation.js';
import { simChatterMachine } from './wake-up-chatter.js';
import { HOLD_AFTER_MS, simWheelMachine } from './wheel.js';

/** At key-on the radio waits for its changer this many times as long as for an answer. */
const GIVE_UP_AFTER = 30;

export interface CarOptions {
  /** How long the radio waits for the changer's answer before it drops it. */
  patienceMs?: number;
}

const shows = (car: CarName, actor: string): boolean =>
  displayActors(CAR_MODELS[car]).some(({ id }) => id === actor);

/** The car that `config.sim.car` names, parked, with the bridge's adapter on its bus. */
export function simulateCar(stage: Stage, { patienceMs = PATIENCE_MS }: CarOptions = {}) {
  const { config, world } = stage;
  const model = CAR_MODELS[config.sim.car];
  const { display, hasTape, resetsChanger } = model;
  const { bus } = simulateBareCar(stage);
  world.add({
    name: 'simCar',
    actors: [
      defineActor('simCluster', simClusterMachine, { kind: model.cluster }),
      defineActor('simWheel', simWheelMachine),
      ...displayActors(model),
      defineActor('simRadio', simRadioMachine, {
        hasTape,
        resetsChanger,
        giveUpMs: GIVE_UP_AFTER * patienceMs,
      }),
      defineActor('simRadioOutput', simRadioOutputMachine, { display }),
      defineActor('simChatter', simChatterMachine, { display, cluster: model.cluster }),
      defineActor('simChangerLink', simChangerLinkMachine, {
        patienceMs,
        pollsStatus: display === 'mk4',
      }),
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
      get source(): SimSource {
        return radio().context.source;
      },
      get isOn(): boolean {
        return radio().matches({ awake: 'on' });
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
    mid: ifFitted(config.sim.car, 'MID', midIn(world), (name) => shows(name, 'simMid')),
    monitor: ifFitted(config.sim.car, 'board monitor', monitorIn(world), (name) =>
      shows(name, 'simGraphics'),
    ),
  };
}

/** What a driver can do and see in a simulated car. */
export type SimulatedCar = ReturnType<typeof simulateCar>;
