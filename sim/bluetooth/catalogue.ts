export { simulatedDeviceMachine } from './device.js';
export { simulatedHeadsetMachine } from './headset.js';
export { simulatedPlayerMachine } from './player.js';
