export { supervisorMachine } from './supervisor.js';
export { timerMachine } from './timer.js';
export { stateWriterMachine } from './state-writer.js';
