export { simGatewayMachine } from './gateway.js';
