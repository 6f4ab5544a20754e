export { receiveInterruptMachine } from './lmac/receive-interrupt.js';
export { simAccessPointMachine } from './machines/access-point.js';
export { simAirMachine } from './machines/air.js';
export { simAuthenticatorMachine } from './machines/authenticator.js';
export { simConnectionMachine } from './machines/connection.js';
export { simWifiTrafficMachine } from './machines/traffic.js';
