export { powerMachine } from './power.js';
