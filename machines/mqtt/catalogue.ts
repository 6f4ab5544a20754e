export { mqttLinkMachine } from './link.js';
export { mqttRemoteControlMachine } from './remote-control.js';
export { mqttReporterMachine } from './reporter.js';
