export { supervisorMachine } from './supervisor.js';
export { timerMachine } from './timer.js';
