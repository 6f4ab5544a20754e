export { simVideoScreenMachine } from './screen.js';
