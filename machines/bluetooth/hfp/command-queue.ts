import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import {
  encodeHandsFreeCommand,
  type HandsFreeCommand,
} from '../../../protocols/bluetooth/hfp/commands.js';
import type { OverlongLine } from '../../../protocols/bluetooth/hfp/gateway-reader.js';
import { describeResult } from '../../../protocols/bluetooth/hfp/outcomes.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import type { Completed, HfpConnection, LinkCommand, Report, Send } from './events.js';
import { isLinkDown, isLinkUp } from './link-guards.js';

export const MAX_QUEUED_COMMANDS = 32;
export const COMMAND_LIMIT_MS = 3_000;
/** Some phones hold back the OK until the network has taken the call. */
const DIAL_LIMIT_MS = 10_000;
const LATE_RESULT_MS = 500;

type Kind = HandsFreeCommand['kind'];

const DIALLING: Kind[] = ['dial', 'dialMemory', 'redial'];
/** The rest of the final results tell how a call ended, and can come at any time. */
const ENDS_ANY_COMMAND = ['ok', 'error', 'cme'];

interface Queued {
  kind: Kind;
  line: string;
}

interface Context {
  /** The first is in flight while the state is `waiting`. */
  queue: Queued[];
  counters: { timedOutCommands: number; refusedCommands: number; overlongLines: number };
}

type Ending = Pick<Completed, 'outcome' | 'reason' | 'cme'>;

const NO_LINK: Ending = { outcome: 'disconnected', reason: 'no phone is connected for calls' };
const FULL: Ending = { outcome: 'overflow', reason: 'too many commands are waiting' };
const SILENCE: Ending = { outcome: 'timeout', reason: 'the phone did not answer' };

const completed = (kind: Kind, ending: Ending): Completed => ({
  type: 'hfp.completed',
  kind,
  ...ending,
});

const isDialling = ({ queue: [first] }: Context): boolean =>
  first !== undefined && DIALLING.includes(first.kind);

/** AT results carry no mark of the command that they end, so only one command is ever in flight. */
export const hfpCommandsMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Send | HfpConnection | Report<'hfp.result'> | OverlongLine,
    emitted: {} as Completed | LinkCommand,
  },
  guards: {
    isLinkUp,
    isLinkDown,
    hasCommand: ({ context }) => context.queue.length > 0,
    isFull: ({ context }) => context.queue.length >= MAX_QUEUED_COMMANDS,
    endsCommand: ({ context, event }) => {
      assertEvent(event, 'hfp.result');
      return ENDS_ANY_COMMAND.includes(event.outcome) || isDialling(context);
    },
  },
  actions: {
    enqueue: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'hfp.send');
      const { kind } = event.command;
      try {
        const line = encodeHandsFreeCommand(event.command);
        enqueue.assign({ queue: [...context.queue, { kind, line }] });
      } catch (error) {
        enqueue.emit(completed(kind, { outcome: 'invalid', reason: messageOf(error) }));
      }
    }),
    refuse: emit(({ event }, ending: Ending) => {
      assertEvent(event, 'hfp.send');
      return completed(event.command.kind, ending);
    }),
    write: emit(({ context }) => ({
      type: 'hfp.write' as const,
      line: context.queue[0]?.line ?? '',
    })),
    finish: enqueueActions(({ context, enqueue }, ending: Ending) => {
      const [first, ...queue] = context.queue;
      enqueue.assign({ queue });
      if (first) enqueue.emit(completed(first.kind, ending));
    }),
    abandonAll: enqueueActions(({ context, enqueue }) => {
      enqueue.assign({ queue: [] });
      for (const { kind } of context.queue) enqueue.emit(completed(kind, NO_LINK));
    }),
    count: assign(({ context: { counters } }, name: keyof Context['counters']) => ({
      counters: { ...counters, [name]: counters[name] + 1 },
    })),
  },
  delays: {
    commandLimit: ({ context }) => (isDialling(context) ? DIAL_LIMIT_MS : COMMAND_LIMIT_MS),
    lateResult: LATE_RESULT_MS,
  },
}).createMachine({
  id: 'hfpCommands',
  context: { queue: [], counters: { timedOutCommands: 0, refusedCommands: 0, overlongLines: 0 } },
  initial: 'closed',
  states: {
    closed: {
      on: {
        'hfp.connection': { guard: 'isLinkUp', target: 'open' },
        'hfp.send': { actions: { type: 'refuse', params: NO_LINK } },
      },
    },
    open: {
      initial: 'idle',
      on: {
        'hfp.connection': { guard: 'isLinkDown', target: 'closed', actions: 'abandonAll' },
        'hfp.send': [
          {
            guard: 'isFull',
            actions: [
              { type: 'refuse', params: FULL },
              { type: 'count', params: 'refusedCommands' },
            ],
          },
          { actions: 'enqueue' },
        ],
        'hfp.overlongLine': { actions: { type: 'count', params: 'overlongLines' } },
      },
      states: {
        idle: { always: { guard: 'hasCommand', target: 'waiting' } },
        waiting: {
          entry: 'write',
          on: {
            'hfp.result': {
              guard: 'endsCommand',
              target: 'idle',
              actions: {
                type: 'finish',
                params: ({ event: { type, ...result } }) => ({
                  ...result,
                  reason: describeResult(result),
                }),
              },
            },
          },
          after: {
            commandLimit: {
              target: 'draining',
              actions: [
                { type: 'finish', params: SILENCE },
                { type: 'count', params: 'timedOutCommands' },
              ],
            },
          },
        },
        draining: {
          description: 'A result that comes late must not be taken for that of the next command.',
          on: { 'hfp.result': 'idle' },
          after: { lateResult: 'idle' },
        },
      },
    },
  },
});
