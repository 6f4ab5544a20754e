// Every machine of the simulated world: the source of its event schemas.
export * from './car/catalogue.js';
export * from './bluetooth/catalogue.js';
export * from './wifi/catalogue.js';
export * from './module/catalogue.js';
export * from './video/catalogue.js';
