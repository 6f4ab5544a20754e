// Made by `npm run generate`; do not edit.
export * from './bluetooth/catalogue.js';
export * from './bluetooth/hfp/catalogue.js';
export * from './car/catalogue.js';
export * from './car/telephone/catalogue.js';
export * from './car/vehicle/catalogue.js';
export * from './module/catalogue.js';
export * from './video/catalogue.js';
export * from './wifi/catalogue.js';
