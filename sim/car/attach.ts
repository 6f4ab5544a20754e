import type { Duplex } from 'node:stream';

import type { ConfigInput } from '../../actors/config.js';
import { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { parseConfig } from '../../actors/parse-config.js';
import { type CarOptions, type SimulatedCar, simulateCar } from './simulation.js';

/** The car and clock for `attachCar`. */
export interface AttachOptions extends CarOptions {
  clock: Clock;
  car?: NonNullable<ConfigInput['sim']>['car'];
}

/** Puts a simulated car at the far end of a byte stream, such as a pseudo-terminal. */
export function attachCar(
  stream: Duplex,
  { clock, car: name, ...options }: AttachOptions,
): { car: SimulatedCar; world: ActorSystem; stop: () => Promise<void> } {
  const world = new ActorSystem(clock);
  const config = parseConfig({ sim: { car: name, demo: false } });
  const cable = { connect: (): void => undefined };
  const car = simulateCar({ config, world, bridge: cable, seed: 1 }, options);

  const { port } = car.bus.adapter;
  const write = (bytes: Uint8Array): void =>
    port.commands['serial.write']({ type: 'serial.write', bytes });
  port.events.subscribe((event) => {
    if (event.type === 'serial.data' && stream.writable) stream.write(event.bytes);
  });
  port.commands['serial.open']({ type: 'serial.open' });
  stream.on('data', write);

  async function stop(): Promise<void> {
    stream.off('data', write);
    await Promise.all([port.close(), world.stop()]);
  }
  return { car, world, stop };
}
