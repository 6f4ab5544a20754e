export { VirtualClock } from '../actors/kernel/virtual-clock.js';
export { type LoadedRecording, loadRecording, startRecording } from '../testing/recordings.js';
export {
  type SimulatedBridge,
  simulatedBridge,
  type SimulatedBridgeOptions,
} from '../testing/simulated-bridge.js';
