export { VirtualClock } from '../actors/kernel/virtual-clock.js';
export { type LoadedRecording, loadRecording, startRecording } from '../io/recording/recordings.js';
export {
  type SimulatedBridge,
  simulatedBridge,
  type SimulatedBridgeOptions,
} from '../sim/simulated-bridge.js';
