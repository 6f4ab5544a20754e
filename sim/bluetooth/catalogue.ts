export { simulatedDeviceMachine } from './device.js';
export { simulatedHeadsetMachine } from './headset.js';
export * from './hfp/catalogue.js';
export { simulatedPlayerMachine } from './player.js';
