export { supervisorMachine } from './supervisor.js';
export { timerMachine } from './timer.js';
export { eventFlagsMachine } from './os/event-flags.js';
export { mutexMachine } from './os/mutex.js';
export { queueMachine } from './os/queue.js';
export { semaphoreMachine } from './os/semaphore.js';
export { threadSchedulerMachine } from './os/thread-scheduler.js';
export { threadMachine } from './os/thread.js';
