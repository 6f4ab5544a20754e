import { simulatedBridge, type SimulatedBridgeOptions } from '../../testing/simulated-bridge.js';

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
  const rig = simulatedBridge({ car: model, config: { settings, vehicle } });
  const { car, clock } = rig;
  car.ignition('on');
  clock.advance(5_000);

  const sentSince = (time: number) =>
    car.bus.frames.filter((frame) => frame.from === 'bridge' && frame.time >= time);
  return {
    ...rig,
    sentSince,
    /** The frames that drove an output, as hex. */
    jobs: () =>
      sentSince(0)
        .filter(({ message }) => 'job' in message && message.job === 'driveOutputs')
        .map(({ hex }) => hex),
  };
}
