export { VirtualClock } from '../actors/kernel/virtual-clock.js';
export { type LoadedRecording, loadRecording, startRecording } from '../io/recording/recordings.js';
export {
  type SimulatedBridge,
  simulatedBridge,
  type SimulatedBridgeOptions,
} from '../sim/simulated-bridge.js';
export type {
  SimulatedReceiver,
  SimulatedReceiverOptions,
} from '../sim/wifi/receiver/receiver-api.js';
export { simulatedReceiver } from '../sim/wifi/receiver/simulated-receiver.js';
export { events } from '../sim/testing/events.js';
export { driveMachine, type MachineDriver } from '../sim/testing/machine-driver.js';

// The types that the calls above, and those of the other entries, take and return
export type { LoadOptions } from '../io/recording/recordings.js';
