export { eventFlagsMachine } from './event-flags.js';
export { mutexMachine } from './mutex.js';
export { queueMachine } from './queue.js';
export { semaphoreMachine } from './semaphore.js';
export { threadSchedulerMachine } from './thread-scheduler.js';
export { threadMachine } from './thread.js';
