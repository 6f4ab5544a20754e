export {
  type SimulatedBluetooth,
  simulatedBluetooth,
} from '../sim/bluetooth/profiles/simulation.js';
export type { SimulatedPhone } from '../sim/bluetooth/simulation.js';
export { attachCar } from '../sim/car/attach.js';
export type { CarName } from '../sim/car/models.js';
export type { SimulatedCar } from '../sim/car/simulation.js';
export { type SimulatedModule, simulatedModule } from '../sim/module/simulation.js';
export { createSimulatedPlayer } from '../sim/video/simulation.js';
export type { FrameFate } from '../actors/wifi/pipeline/replay/frame-fate.js';
export type { ReplayReport } from '../actors/wifi/pipeline/replay/report.js';
export { CaptureReplay } from '../sim/wifi/capture-replay.js';
