export { ibusAdapterMachine } from './adapter.js';
export { ibusReceiverMachine } from './receiver.js';
export { transceiverMachine } from './transceiver.js';
