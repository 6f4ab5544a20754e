// The charts that model a published interface. Those of the bridge's own menus, displays and
// comfort features may change with them: drive these through `simulatedBridge`.
export {
  a2dpSinkMachine,
  a2dpSourceMachine,
  adapterMachine,
  avrcpControllerMachine,
  avrcpTargetMachine,
  callMachine,
  connectionMachine,
  discoveryMachine,
  hfpAudioMachine,
  hfpCommandsMachine,
  hfpConnectionMachine,
  pairingMachine,
} from '../machines/bluetooth/catalogue.js';
export {
  hidDeviceMachine,
  hidHostMachine,
  bluetoothServerMachine,
} from '../machines/bluetooth/profiles/catalogue.js';
export { changerMachine, ignitionMachine } from '../machines/car/radio/catalogue.js';
export {
  ibusAdapterMachine,
  ibusReceiverMachine,
  transceiverMachine,
} from '../machines/ibus/catalogue.js';
export { sendMessage } from '../machines/ibus/events.js';
export { supervisorMachine, timerMachine } from '../machines/kernel/catalogue.js';
export {
  eventFlagsMachine,
  mutexMachine,
  queueMachine,
  semaphoreMachine,
  threadMachine,
} from '../machines/os/catalogue.js';
export {
  moduleFirmwareMachine,
  moduleHotspotMachine,
  moduleLinkMachine,
  moduleSleepMachine,
  moduleSocketMachine,
  moduleStationMachine,
} from '../machines/module/catalogue.js';
export { videoEngineMachine, videoPlaylistMachine } from '../machines/video/catalogue.js';
export {
  blockAckOriginatorMachine,
  blockAckRecipientMachine,
  networkDeviceMachine,
  wifiHandshakeMachine,
  wifiStationMachine,
} from '../machines/wifi/catalogue.js';
export { ALLOWED_KEYS, ALLOWED_NOTIFICATIONS } from '../machines/bluetooth/avrcp/target.js';

// The types that the calls above, and those of the other entries, take and return
export type { Send as IbusSend, SendOptions } from '../machines/ibus/events.js';
