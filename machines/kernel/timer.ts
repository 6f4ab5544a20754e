import { assign, setup } from 'xstate';

type TimerEvent =
  | { type: 'timer.scheduled'; deadline: number }
  | { type: 'timer.drained' }
  | { type: 'timer.rang' };

/**
 * Decides what the one host timer does. The timer service keeps the queue, provides the actions,
 * and sends an event only when the earliest deadline changes hands.
 */
export const timerMachine = setup({
  types: {
    context: {} as { deadline: number | null },
    events: {} as TimerEvent,
  },
  actions: {
    noteDeadline: assign({
      deadline: ({ event }) => (event.type === 'timer.scheduled' ? event.deadline : null),
    }),
    armHostTimer: () => undefined,
    disarmHostTimer: () => undefined,
  },
}).createMachine({
  id: 'timer',
  context: { deadline: null },
  initial: 'idle',
  states: {
    idle: {
      description: 'No host timer exists, so an idle process never wakes.',
      entry: ['noteDeadline', 'disarmHostTimer'],
      on: { 'timer.scheduled': 'armed' },
    },
    armed: {
      entry: ['noteDeadline', 'armHostTimer'],
      on: {
        'timer.scheduled': { target: 'armed', reenter: true },
        'timer.drained': 'idle',
        'timer.rang': 'firing',
      },
    },
    firing: {
      description: 'Due timers are running. The host timer is set once, when they are done.',
      on: { 'timer.scheduled': 'armed', 'timer.drained': 'idle' },
    },
  },
});
