import { emit, setup } from 'xstate';

import type { BusState } from '../ibus/events.js';
import type { RunCommand } from '../kernel/command-port.js';
import { type Notice, notice } from '../kernel/events.js';
import type { SetEnableLine } from './events.js';

export const SLEEP_COMMAND = 'power.sleep_command';

/** Follows the car to sleep, so that the bridge does not drain the battery. */
export const powerMachine = setup({
  types: {
    input: {} as { delayMs: number },
    context: {} as { delayMs: number },
    events: {} as BusState,
    emitted: {} as SetEnableLine | RunCommand | Notice,
  },
  actions: {
    setEnableLine: emit((_, { high }: { high: boolean }) => ({
      type: 'power.setEnableLine' as const,
      high,
    })),
    runSleepCommand: emit({ type: 'command.run', name: SLEEP_COMMAND }),
    reportSleep: emit(notice('info', 'The bus is asleep: powering down')),
  },
  guards: {
    busIsAsleep: ({ event }) => event.state === 'asleep',
    busIsAwake: ({ event }) => event.state === 'awake',
  },
  delays: { grace: ({ context }) => context.delayMs },
}).createMachine({
  id: 'power',
  context: ({ input }) => input,
  initial: 'up',
  states: {
    up: {
      description: 'An unplugged adapter says nothing about the car, so only silence counts.',
      entry: { type: 'setEnableLine', params: { high: true } },
      on: { 'ibus.state': { guard: 'busIsAsleep', target: 'drowsy' } },
    },
    drowsy: {
      after: { grace: 'down' },
      on: { 'ibus.state': { guard: 'busIsAwake', target: 'up' } },
    },
    down: {
      entry: ['reportSleep', 'runSleepCommand', { type: 'setEnableLine', params: { high: false } }],
      on: { 'ibus.state': { guard: 'busIsAwake', target: 'up' } },
    },
  },
});
