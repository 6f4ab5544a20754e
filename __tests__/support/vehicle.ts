import { simulatedBridge, type SimulatedBridgeOptions } from '../../sim/simulated-bridge.js';

type Settings = NonNullable<SimulatedBridgeOptions['config']>['settings'];

export const EVERY_COMFORT: Settings = {
  indicator_flashes: 3,
  lock_at_kmh: 20,
  unlock_at_key_off: true,
  parking_lamps: true,
  welcome_lights: true,
  follow_home_lights: true,
};

/** A car whose ignition has been on for long enough that its modules are known. */
export function runningCar(model: SimulatedBridgeOptions['car'], settings: Settings = {}) {
  const vehicle = { time_zone: 'Europe/Berlin' };
  // Not spread: that would start the Wi-Fi simulation too, which never rests.
  const { bridge, car, clock, world } = simulatedBridge({
    car: model,
    config: { settings, vehicle },
  });
  car.ignition('on');
  clock.advance(5_000);

  const sentSince = (time: number) =>
    car.bus.frames.filter((frame) => frame.from === 'bridge' && frame.time >= time);
  return {
    bridge,
    car,
    clock,
    world,
    sentSince,
    /** The frames that drove an output, as hex. */
    jobs: () =>
      sentSince(0)
        .filter(({ message }) => 'job' in message && message.job === 'driveOutputs')
        .map(({ hex }) => hex),
  };
}
