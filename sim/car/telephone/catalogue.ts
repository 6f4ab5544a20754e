export { simTelephoneMachine } from './display.js';
