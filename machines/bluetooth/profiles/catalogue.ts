export { hidDeviceMachine } from './hid-device.js';
export { hidHostMachine } from './hid-host.js';
export { ibusTapMachine } from './ibus-tap.js';
export { mediaKeysMachine } from './media-keys.js';
export { bluetoothServerMachine } from './server.js';
export { bluetoothServiceMachine } from './service.js';
export { videoRemoteMachine } from './video-remote.js';
