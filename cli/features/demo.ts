export { startTour as start } from '../../sim/car/demo.js';
