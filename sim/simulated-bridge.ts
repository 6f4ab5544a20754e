import { type InspectionEvent, type Observer, toObserver } from 'xstate';

import { createBridge } from '../actors/bridge.js';
import type { ConfigInput } from '../actors/config.js';
import { ActorSystem } from '../actors/kernel/actor-system.js';
import { memoryStore } from '../actors/kernel/memory-store.js';
import { VirtualClock } from '../actors/kernel/virtual-clock.js';
import { parseConfig } from '../actors/parse-config.js';
import type { SavedState } from '../actors/saved-state.js';
import { SUBSYSTEMS } from '../actors/subsystems.generated.js';
import { simulateProfiles } from './bluetooth/profiles/simulation.js';
import { simulatePhone } from './bluetooth/simulation.js';
import { type BareCar, simulateBareCar } from './car/bare.js';
import { type SimulatedCar, simulateCar } from './car/simulation.js';
import { simulateModule } from './module/simulation.js';
import type { Stage } from './stage.js';
import { reportFaults, throwFaults } from './testing/oversight.js';
import { simulateVideo } from './video/simulation.js';
import { simulateWifi } from './wifi/simulation.js';

/** The settings of a {@link simulatedBridge}. */
export interface SimulatedBridgeOptions {
  /** The default is `e46-cd53`. */
  car?: NonNullable<ConfigInput['sim']>['car'];
  /** The keys of the config file. */
  config?: ConfigInput;
  /** What an earlier run left behind. */
  saved?: SavedState;
  /** Decides noise, collisions and loss. */
  seed?: number;
  /**
   * Throws, from the call that caused it, when a listener throws or an actor crashes unforced, and on
   * an unknown actor id or an ill-formed event. Without it, those are written to standard error.
   */
  strict?: boolean;
  /** An XState inspector, as `createActor` takes it. It sees the actors of the bridge and the world. */
  inspect?: Observer<InspectionEvent> | ((event: InspectionEvent) => void);
}

/**
 * The whole bridge on a wire with no modules: the test plays the car.
 *
 * @example
 * const { car, clock } = simulatedBridge({ car: 'bare', strict: true });
 * car.bus.reply('18 80 10', '80 BF 11 03');
 * car.bus.say('68 18 38 03 00');
 * clock.advance(1_000);
 */
export function simulatedBridge(
  options: Omit<SimulatedBridgeOptions, 'car'> & { car: 'bare' },
): ReturnType<typeof assemble<BareCar>>;
/**
 * The whole bridge in a simulated world, on a clock that moves only when the test says so.
 *
 * @example
 * const { car, phone, clock } = simulatedBridge({ car: 'e46-cd53', strict: true });
 * car.ignition('on');
 * car.radio.select('changer');
 * clock.advanceUntil(() => phone.player.status === 'playing');
 */
export function simulatedBridge(options?: SimulatedBridgeOptions): SimulatedBridge;
export function simulatedBridge({
  car,
  ...options
}: Omit<SimulatedBridgeOptions, 'car'> & { car?: SimulatedBridgeOptions['car'] | 'bare' } = {}) {
  return car === 'bare'
    ? assemble(options, simulateBareCar)
    : assemble({ ...options, car }, simulateCar);
}

function assemble<Car>(options: SimulatedBridgeOptions, makeCar: (stage: Stage) => Car) {
  const sim = { ...options.config?.sim, ...(options.car && { car: options.car }), demo: false };
  const config = parseConfig({ ...options.config, sim });
  const clock = new VirtualClock();
  const bridge = createBridge(clock);
  const world = new ActorSystem(clock);
  const stage = { config, world, bridge, seed: options.seed ?? 1 };

  if (options.inspect) {
    const { next } = toObserver(options.inspect);
    if (next) for (const system of [bridge, world]) system.inspectWith(next);
  }
  const oversee = (options.strict ? throwFaults : reportFaults)({ clock, bridge, world });

  bridge.connect('store', memoryStore(options.saved ?? {}));
  const car = oversee(() => makeCar(stage));
  const phone = oversee(() => simulatePhone(stage));
  const profiles = oversee(() => simulateProfiles(stage, phone));
  const video = oversee(() => simulateVideo(stage));
  const { module: moduleSubsystem, ...carSubsystems } = SUBSYSTEMS;
  for (const subsystem of Object.values(carSubsystems)) bridge.add(subsystem(config));

  const wifi = once(() => oversee(() => simulateWifi(stage)));
  const module = once(() => {
    wifi();
    const simulation = oversee(() => simulateModule(stage));
    bridge.add(moduleSubsystem(config));
    return simulation;
  });

  const parts = {
    clock,
    bridge,
    world,
    config,
    car,
    phone,
    profiles,
    video,
    /** Starts at first use, so that other tests need not sit through its beacons. */
    get wifi() {
      return wifi();
    },
    /** Starts at first use, with the access point that it joins. */
    get module() {
      return module();
    },
  };
  // Hidden from spreading and printing, which would start them by accident.
  return Object.defineProperties(parts, {
    wifi: { enumerable: false },
    module: { enumerable: false },
  });
}

/** The bridge, its clock, and the simulated parties around it. */
export type SimulatedBridge = ReturnType<typeof assemble<SimulatedCar>>;

function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}
