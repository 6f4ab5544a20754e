import { simulatedBridge, type SimulatedBridgeOptions } from '../../sim/simulated-bridge.js';

/** A parked car, with what most stories about the car need. */
export function parked(options: SimulatedBridgeOptions = {}) {
  const simulation = simulatedBridge(options);
  const { car, clock } = simulation;
  // Not a spread, which would start the Wi-Fi simulation by reading its getter.
  return Object.assign(simulation, {
    /** Does something, and gives the frames that the bridge sends in the time after it. */
    sentAfter(action: () => void, milliseconds = 1_000) {
      const start = clock.now();
      action();
      clock.advance(milliseconds);
      return car.bus.frames.filter(({ from, time }) => from === 'bridge' && time > start);
    },
    /** Presses one key after another, with time for the display to follow each. */
    each<Key>(press: (key: Key) => void, ...keys: Key[]) {
      for (const key of keys) {
        press(key);
        clock.advance(1_200);
      }
    },
  });
}

/** The ignition on, the changer selected, the phone playing and the display drawn. */
export function playing(options: SimulatedBridgeOptions = {}) {
  const simulation = parked(options);
  const { car, clock, config } = simulation;
  car.ignition('on');
  car.radio.select('changer');
  clock.advance(config.sim.car.includes('-mk') ? 5_000 : 3_000);
  return simulation;
}

export const hexOf = (frames: readonly { hex: string }[]) => frames.map(({ hex }) => hex);
