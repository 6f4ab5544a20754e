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

// The types that the calls above, and those of the other entries, take and return
export type { EthernetPacket } from '../protocols/wifi/msdu.js';
export type { FlavourName } from '../sim/bluetooth/hfp/flavours.js';
export type { BareLink, Network as PhoneNetwork } from '../sim/bluetooth/hfp/gateway-state.js';
export type { LinkKind } from '../sim/bluetooth/hfp/link.js';
export type { Identity as DeviceIdentity } from '../sim/bluetooth/identities.js';
export type { SimulatedBook } from '../sim/bluetooth/pbap/card-source.js';
export type { Song } from '../sim/bluetooth/playlist.js';
export type { SimulatedKeyHost } from '../sim/bluetooth/profiles/key-host.js';
export type { ProfilePeer, Protocol as SocketProtocol } from '../sim/bluetooth/profiles/peer.js';
export type { SimulatedRemote } from '../sim/bluetooth/profiles/remote.js';
export type { NearbyOptions } from '../sim/bluetooth/simulation.js';
export type { CardState } from '../sim/bluetooth/speaker.js';
export type { SimulatedStack } from '../sim/bluetooth/stack/stack.js';
export type { AttachOptions } from '../sim/car/attach.js';
export type { BareCar } from '../sim/car/bare.js';
export type { SimulatedMid, SimulatedMonitor } from '../sim/car/dashboard.js';
export type {
  OpenPage,
  PressMid,
  PressRadio,
  RadioSource,
  SimSource,
  WheelKey,
} from '../sim/car/events.js';
export type { TelephoneKey, TelephoneShown } from '../sim/car/telephone/display.js';
export type { AmplifierInput } from '../sim/car/vehicle/amplifier.js';
export type { PressRemote } from '../sim/car/vehicle/events.js';
export type { SimulatedBus } from '../sim/ibus/bus.js';
export type { SimulatedFiles } from '../sim/video/library.js';
export type { ReplayOptions } from '../sim/wifi/capture-replay.js';
export type { WifiSimulation } from '../sim/wifi/simulation.js';
