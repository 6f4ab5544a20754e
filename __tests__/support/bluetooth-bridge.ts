import { simulatedBridge, type SimulatedBridgeOptions } from '../../sim/simulated-bridge.js';

/** A simulated bridge whose adapter is ready, and that remembers every event on its bus. */
export function bluetoothBridge(options: SimulatedBridgeOptions = {}) {
  const { bridge, clock, car, phone, world } = simulatedBridge(options);
  const events: { type: string; call?: string }[] = [];
  bridge.bus.traffic.subscribe(({ event }) => events.push(event));
  clock.advance(1);

  /** Sends an event, lets a moment pass, and gives the events that followed. */
  function after(event, waitMs = 500) {
    const start = events.length;
    bridge.send(event);
    clock.advance(waitMs);
    return events.slice(start + 1);
  }

  return {
    ...{ bridge, clock, car, phone, world },
    after,
    heard: (type: string) => events.filter((event) => event.type === type),
    /** `done`, or the error that a call ended with. */
    outcomeOf(call) {
      const outcome = after(call).find(
        (event) => event.type.startsWith('bluetooth.') && event.call === call.type,
      );
      return outcome?.type === 'bluetooth.done' ? 'done' : outcome?.['error'];
    },
    stateOf: (id: string) => bridge.actor(id)?.ref?.getSnapshot().value,
  };
}

/** The key is on, and the phone's music plays through the radio. */
export function playingBridge(options: SimulatedBridgeOptions = {}) {
  const rig = bluetoothBridge(options);
  rig.car.ignition('on');
  rig.car.radio.select('changer');
  rig.clock.advance(5_000);
  return rig;
}
