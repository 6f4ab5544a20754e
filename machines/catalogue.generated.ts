// Made by `npm run generate`; do not edit.
export * from './appliance/catalogue.js';
export * from './bluetooth/catalogue.js';
export * from './bluetooth/hfp/catalogue.js';
export * from './bluetooth/pbap/catalogue.js';
export * from './bluetooth/profiles/catalogue.js';
export * from './car/display/catalogue.js';
export * from './car/radio/catalogue.js';
export * from './car/telephone/catalogue.js';
export * from './car/vehicle/catalogue.js';
export * from './ibus/catalogue.js';
export * from './kernel/catalogue.js';
export * from './module/catalogue.js';
export * from './mqtt/catalogue.js';
export * from './os/catalogue.js';
export * from './video/catalogue.js';
export * from './wifi/catalogue.js';
