export { simAmplifierMachine } from './amplifier.js';
export { simBacklightMachine } from './backlight.js';
export { simBodyMachine } from './body.js';
export { simGpsMachine } from './gps.js';
export { simInstrumentsMachine } from './instruments.js';
export { simLightsMachine } from './lights.js';
export { simParkingSensorsMachine } from './parking-sensors.js';
