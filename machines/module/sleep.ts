import { assertEvent, emit, setup } from 'xstate';

import { type ModuleEventOf, request } from './events.js';
import { LOST_REQUEST_MS } from './timing.js';

/** Long enough for a burst of commands to share one waking. */
const BACK_TO_SLEEP_MS = 2_000;

/** Any command wakes a sleeping module. This puts it back to sleep, until that is no longer wanted. */
export const moduleSleepMachine = setup({
  types: {
    events: {} as ModuleEventOf<'module.sleep.wanted' | 'module.woke' | 'module.restarted'>,
    emitted: {} as ModuleEventOf<'module.request'>,
  },
  actions: { sleepAgain: emit(request('module.sleep', { name: 'enterSleep' })) },
  guards: {
    wantsSleep: ({ event }) => {
      assertEvent(event, 'module.sleep.wanted');
      return event.asleep;
    },
  },
  delays: { backToSleep: BACK_TO_SLEEP_MS, lostRequest: LOST_REQUEST_MS },
}).createMachine({
  id: 'moduleSleep',
  on: { 'module.sleep.wanted': [{ guard: 'wantsSleep', target: '.asleep' }, '.awake'] },
  initial: 'awake',
  states: {
    awake: {},
    asleep: { on: { 'module.woke': 'disturbed', 'module.restarted': 'disturbed' } },
    disturbed: {
      after: { backToSleep: { target: 'fallingAsleep', actions: 'sleepAgain' } },
    },
    fallingAsleep: { after: { lostRequest: 'disturbed' } },
  },
});
