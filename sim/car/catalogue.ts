export { simChangerLinkMachine } from './changer-link.js';
export { simClusterMachine } from './cluster.js';
export { simGraphicsMachine } from './graphics-stage.js';
export { simMidMachine } from './mid.js';
export { simMonitorMachine } from './monitor.js';
export { simRadioMachine } from './radio.js';
export { simRadioDisplayMachine } from './radio-display.js';
export { simWheelMachine } from './wheel.js';
