import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { NO_BYTES, readFrames } from '../../../protocols/ibus/framer.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { simulateCar } from '../../../sim/car/simulation.js';

const TICK_MS = 100;
/** A real radio waits 100 ms for the changer. This only tells an answer from none. */
const PATIENCE_MS = 30_000;

/**
 * A simulated car at the far end of a pseudo-terminal. An emulated guest can stand still for seconds,
 * so frames cross the cable whole and with no echo, and the car's time stands still with the guest.
 */
export function carOnCable(model: string) {
  const clock = new VirtualClock();
  const world = new ActorSystem(clock);
  const config = parseConfig({ sim: { car: model, demo: false } });
  const stage = { config, world, bridge: { connect: () => undefined }, seed: 1 };
  const car = simulateCar(stage, { patienceMs: PATIENCE_MS });
  const cable = openPseudoTerminal();

  let pending = NO_BYTES;
  world.bus.stream('ibus.send').subscribe(({ frame }) => cable.farEnd.write(frame));
  cable.farEnd.on('data', (chunk) => {
    const framing = readFrames(pending, chunk);
    pending = framing.pending;
    for (const frame of framing.frames) car.bus.send(frame);
  });
  const ticking = setInterval(() => clock.advance(TICK_MS), TICK_MS);

  return {
    car,
    path: cable.path,
    /** Plays out at once what the car is doing, such as a key's press, release and the radio's report. */
    finishGesture: () => clock.advance(1_000),
    unplug() {
      clearInterval(ticking);
      cable.close();
    },
  };
}
