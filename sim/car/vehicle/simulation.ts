import { type ActorDefinition, defineActor } from '../../../actors/kernel/subsystem.js';
import type { Side } from '../../../protocols/ibus/jobs/light-jobs.js';
import type { Door } from '../../../protocols/ibus/messages/body.js';
import type { Gear } from '../../../protocols/ibus/messages/cluster.js';
import type { Lamp } from '../../../protocols/ibus/messages/lights.js';
import type { CalendarTime } from '../../../protocols/ibus/messages/navigation.js';
import type { Stage } from '../../stage.js';
import { type AmplifierInput, simAmplifierMachine } from './amplifier.js';
import { simBacklightMachine } from './backlight.js';
import { simBodyMachine } from './body.js';
import { type Equipment, EQUIPMENT } from './equipment.js';
import type { PressRemote, VehicleAction } from './events.js';
import { simGpsMachine } from './gps.js';
import { simInstrumentsMachine } from './instruments.js';
import { lampsLit, simLightsMachine } from './lights.js';
import { simParkingSensorsMachine } from './parking-sensors.js';

function actorsFor(fitted: Equipment): ActorDefinition[] {
  return [
    defineActor('simInstruments', simInstrumentsMachine),
    defineActor('simBody', simBodyMachine, fitted.body),
    defineActor('simLights', simLightsMachine, fitted.lights),
    ...(fitted.parkingSensors ? [defineActor('simParkingSensors', simParkingSensorsMachine)] : []),
    ...(fitted.gps ? [defineActor('simGps', simGpsMachine)] : []),
    ...(fitted.monitor ? [defineActor('simBacklight', simBacklightMachine)] : []),
    ...(fitted.amplifier ? [defineActor('simAmplifier', simAmplifierMachine)] : []),
  ];
}

/** The modules that make the car a vehicle. Spread the result into the car's handle. */
export function simulateVehicle({ config, world }: Pick<Stage, 'config' | 'world'>) {
  const fitted = EQUIPMENT[config.sim.car];
  if (fitted) world.add({ name: 'simVehicle', actors: actorsFor(fitted) });

  const act = (action: VehicleAction): void => world.send(action);
  const body = () => world.snapshot('simBody', simBodyMachine);
  const lights = () => world.snapshot('simLights', simLightsMachine).context;

  return {
    /** Only with the ignition on. */
    drive: (kmh: number): void => act({ type: 'sim.drive', kmh }),
    shift: (gear: Gear): void => act({ type: 'sim.shift', gear }),
    obstacle: (cm: number | null, inFront = false): void =>
      act({ type: 'sim.obstacle', cm, inFront }),
    remote: (button: PressRemote['button']): void => act({ type: 'sim.remote', button }),
    /** The cluster's clock, as far as it has been set. */
    clockSetting: (): Partial<CalendarTime> =>
      world.snapshot('simInstruments', simInstrumentsMachine).context.clock,
    heatOil: (celsius: number | null): void => act({ type: 'sim.oil', celsius }),
    /** In a car with a navigation computer. */
    mapMetres: (): number => world.snapshot('simGps', simGpsMachine).context.mapMetres,
    /** In a car with a board monitor. */
    isMonitorLit: (): boolean => world.snapshot('simBacklight', simBacklightMachine).matches('lit'),
    /** In a car with a DSP amplifier. `changer` is its digital input. */
    amplifierInput: (): AmplifierInput =>
      world.snapshot('simAmplifier', simAmplifierMachine).context.input,
    doors: {
      open: (door: Door = 'driver'): void => act({ type: 'sim.door', door, open: true }),
      close: (door: Door = 'driver'): void => act({ type: 'sim.door', door, open: false }),
      pressLockButton: (): void => act({ type: 'sim.lockButton' }),
      get locked(): boolean {
        return body().matches('locked');
      },
      get foldedMirrors(): Door[] {
        return body().context.foldedMirrors;
      },
      /** A job for another variant opens one. */
      get openWindows(): Door[] {
        return body().context.windows;
      },
    },
    lights: {
      touchStalk: (side: Side): void => act({ type: 'sim.stalk', side, touch: true }),
      setStalk: (side: Side | null): void => act({ type: 'sim.stalk', side }),
      setHeadlamps: (on: boolean): void => act({ type: 'sim.headlamps', on }),
      turnDimmer: (level: number): void => act({ type: 'sim.dimmer', level }),
      failBulb: (side: Side | null): void => act({ type: 'sim.failBulb', side }),
      get lit(): Lamp[] {
        return lampsLit(lights());
      },
      /** How often an indicator has flashed. */
      get flashes(): number {
        return lights().flashes;
      },
      /** The brightness of the instruments. It ignores the wheel while a job runs. */
      get dimmer(): number {
        return lights().job?.dimmer ?? lights().dimmerWheel;
      },
      /** A job for another variant switches every lamp off. */
      get dead(): boolean {
        return lights().dead;
      },
    },
  };
}
