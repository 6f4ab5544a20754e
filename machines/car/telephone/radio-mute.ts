import { assertEvent, assign, emit, not, setup } from 'xstate';

import { backOffDelay } from '../../kernel/back-off.js';
import type { CommandEnded, RunCommand } from '../../kernel/command-port.js';
import type { Stopping } from '../../kernel/events.js';
import type { TelephoneEngaged } from './events.js';

export const MUTE = 'telephone.mute_command';
export const UNMUTE = 'telephone.unmute_command';

/** Long enough to hear of a call that is already going on. */
const START_MS = 100;
/** The port has a shorter limit of its own, but may have a mute command to finish first. */
const COMMAND_LIMIT_MS = 30_000;
const RETRY = { firstMs: 1_000, longestMs: 600_000 };

/** Works the radio's mute wire. The port runs commands in order, so the last one asked for wins. */
export const radioMuteMachine = setup({
  types: {
    context: {} as { failures: number },
    events: {} as TelephoneEngaged | CommandEnded | Stopping,
    emitted: {} as RunCommand,
  },
  guards: {
    isEngaged: ({ event }) => {
      assertEvent(event, 'telephone.engaged');
      return event.engaged;
    },
    hasUnmuted: ({ event }, ok: boolean) => {
      assertEvent(event, 'command.ended');
      return event.name === UNMUTE && event.ok === ok;
    },
  },
  actions: {
    mute: emit({ type: 'command.run', name: MUTE }),
    unmute: emit({ type: 'command.run', name: UNMUTE }),
    countFailure: assign({ failures: ({ context }) => context.failures + 1 }),
    forgetFailures: assign({ failures: 0 }),
  },
  delays: {
    start: START_MS,
    commandLimit: COMMAND_LIMIT_MS,
    retry: ({ context }) => backOffDelay(context.failures, RETRY),
  },
}).createMachine({
  id: 'radioMute',
  context: { failures: 0 },
  initial: 'free',
  states: {
    free: {
      initial: 'unknown',
      on: {
        'telephone.engaged': { guard: 'isEngaged', target: 'muted' },
        'system.stopping': { target: 'stopped', actions: 'unmute' },
      },
      states: {
        unknown: {
          description: 'A power cut or a crash may have left the wire either way.',
          after: { start: 'unmuting' },
        },
        unmuting: {
          entry: 'unmute',
          on: {
            'command.ended': [
              { guard: { type: 'hasUnmuted', params: true }, target: 'unmuted' },
              { guard: { type: 'hasUnmuted', params: false }, target: 'retrying' },
            ],
          },
          after: { commandLimit: 'retrying' },
        },
        retrying: { entry: 'countFailure', after: { retry: 'unmuting' } },
        unmuted: { on: { 'system.stopping': '#radioMute.stopped' } },
      },
    },
    muted: {
      entry: ['mute', 'forgetFailures'],
      on: {
        'telephone.engaged': { guard: not('isEngaged'), target: 'free.unmuting' },
        'system.stopping': { target: 'stopped', actions: 'unmute' },
      },
    },
    stopped: { description: 'A call that begins now must not mute the radio for good.' },
  },
});
