export { supervisorMachine, timerMachine } from '../machines/kernel/catalogue.js';
