export { moduleFirmwareMachine } from './firmware.js';
export { moduleHotspotMachine } from './hotspot.js';
export { moduleLinkMachine } from './link.js';
export { moduleSleepMachine } from './sleep.js';
export { moduleSocketMachine } from './socket.js';
export { moduleStationMachine } from './station.js';
