import { emit, setup } from 'xstate';

import type { BusState, Traffic } from '../ibus/events.js';
import type { RunCommand } from '../kernel/command-port.js';
import { type Notice, notice } from '../kernel/events.js';
import type { SetEnableLine } from './events.js';

export const SLEEP_COMMAND = 'power.sleep_command';

interface Delays {
  delayMs: number;
  unpluggedMs: number;
}

/** Follows the car to sleep, so that the bridge does not drain the battery. */
export const powerMachine = setup({
  types: {
    input: {} as Delays,
    context: {} as Delays,
    events: {} as BusState | Traffic,
    emitted: {} as SetEnableLine | RunCommand | Notice,
  },
  actions: {
    setEnableLine: emit((_, { high }: { high: boolean }) => ({
      type: 'power.setEnableLine' as const,
      high,
    })),
    runSleepCommand: emit({ type: 'command.run', name: SLEEP_COMMAND }),
    reportSleep: emit(notice('info', 'The bus is asleep: powering down')),
    reportLostCar: emit(
      notice(
        'warn',
        "The adapter went, and the car has not been heard since: powering down. Check the adapter's cable",
      ),
    ),
  },
  guards: {
    busIs: ({ event }, state: BusState['state']) =>
      event.type === 'ibus.state' && event.state === state,
    isFromCar: ({ event }) => event.type === 'ibus.traffic' && event.kind === 'received',
  },
  delays: {
    grace: ({ context }) => context.delayMs,
    unplugged: ({ context }) => context.unpluggedMs,
  },
}).createMachine({
  id: 'power',
  context: ({ input }) => input,
  initial: 'up',
  states: {
    up: {
      entry: { type: 'setEnableLine', params: { high: true } },
      on: {
        'ibus.state': [
          { guard: { type: 'busIs', params: 'asleep' }, target: 'drowsy' },
          { guard: { type: 'busIs', params: 'unplugged' }, target: 'cutOff' },
        ],
      },
    },
    cutOff: {
      description: 'Only a frame ends this: a loose cable may come and go all night.',
      on: {
        'ibus.traffic': { guard: 'isFromCar', target: 'up' },
        'ibus.state': { guard: { type: 'busIs', params: 'asleep' }, target: 'drowsy' },
      },
      after: { unplugged: { target: 'down', actions: 'reportLostCar' } },
    },
    drowsy: {
      after: { grace: { target: 'down', actions: 'reportSleep' } },
      on: { 'ibus.state': { guard: { type: 'busIs', params: 'awake' }, target: 'up' } },
    },
    down: {
      entry: ['runSleepCommand', { type: 'setEnableLine', params: { high: false } }],
      on: { 'ibus.state': { guard: { type: 'busIs', params: 'awake' }, target: 'up' } },
    },
  },
});
