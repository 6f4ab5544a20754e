import { assign, setup } from 'xstate';

type SchedulerEvent =
  | { type: 'scheduler.lock' }
  | { type: 'scheduler.unlock' }
  | { type: 'scheduler.enterCritical' }
  | { type: 'scheduler.exitCritical' };

/** Says whether threads may be switched, and whether timers may interrupt. Both guards nest. */
export const threadSchedulerMachine = setup({
  types: {
    context: {} as { lockDepth: number; criticalDepth: number },
    events: {} as SchedulerEvent,
  },
  actions: {
    nestLock: assign(({ context }, by: 1 | -1) => ({ lockDepth: context.lockDepth + by })),
    nestCritical: assign(({ context }, by: 1 | -1) => ({
      criticalDepth: context.criticalDepth + by,
    })),
  },
  guards: {
    lockIsOver: ({ context }) => context.lockDepth === 0,
    criticalIsOver: ({ context }) => context.criticalDepth === 0,
  },
}).createMachine({
  id: 'threadScheduler',
  context: { lockDepth: 0, criticalDepth: 0 },
  type: 'parallel',
  states: {
    switching: {
      initial: 'allowed',
      on: { 'scheduler.lock': { target: '.locked', actions: { type: 'nestLock', params: 1 } } },
      states: {
        allowed: {},
        locked: {
          tags: 'noSwitching',
          always: { guard: 'lockIsOver', target: 'allowed' },
          on: { 'scheduler.unlock': { actions: { type: 'nestLock', params: -1 } } },
        },
      },
    },
    interrupts: {
      initial: 'enabled',
      on: {
        'scheduler.enterCritical': {
          target: '.masked',
          actions: { type: 'nestCritical', params: 1 },
        },
      },
      states: {
        enabled: {},
        masked: {
          description: 'Timers that fall due wait for the end of the critical section.',
          tags: 'noSwitching',
          always: { guard: 'criticalIsOver', target: 'enabled' },
          on: { 'scheduler.exitCritical': { actions: { type: 'nestCritical', params: -1 } } },
        },
      },
    },
  },
});
