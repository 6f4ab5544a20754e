import { and, assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import type { Probe } from '../../protocols/module/identity-lines.js';
import { DATA_PATIENCE_MS } from '../../protocols/module/limits.js';
import { type BackOff, backOffDelay } from '../kernel/back-off.js';
import { type Notice, notice } from '../kernel/events.js';
import type {
  LinkEvent,
  LinkState,
  Milestone,
  ModuleEventOf,
  ModulePortCommand,
  ModuleRequest,
  ModuleStatus,
  Outcome,
} from './events.js';
import { milestoneOfReply, milestonesOfRequest } from './milestones.js';
import { usualTimeout } from './timing.js';

export const MAX_QUEUED_COMMANDS = 64;
const REOPEN_BACK_OFF: BackOff = { firstMs: 250, longestMs: 10_000 };
const PROBES_BEFORE_SILENT = 4;

interface Context {
  /** Whether to doubt even a freshly opened port. */
  probesFirst: boolean;
  /** The first is the one in progress, or the next to be. */
  queue: ModuleRequest[];
  /** The query of the latest recovery. More answers to it may still come. */
  probe: Probe | undefined;
  /** Probes or attempts to open the port, since the link last worked. */
  attempts: number;
  /** Why requests cannot be served, while they cannot. */
  trouble: string | undefined;
  counters: {
    timeouts: number;
    lateAnswers: number;
    refusedCommands: number;
    overlongLines: number;
  };
}

type InputEvent = ModuleEventOf<
  | 'module.request'
  | 'module.portOpened'
  | 'module.portLost'
  | 'module.result'
  | 'module.readyForData'
  | 'module.data'
  | 'module.lineTooLong'
>;
type EmittedEvent = LinkEvent | Milestone | ModulePortCommand | Notice;

function replies(request: ModuleRequest, outcome: Outcome): EmittedEvent[] {
  const milestone = milestoneOfReply(request, outcome);
  return [...(milestone ? [milestone] : []), { type: 'module.reply', id: request.id, outcome }];
}

const failure = (status: ModuleStatus, cause?: string): Outcome => ({ status, lines: [], cause });

/** Sends one command at a time, and knows which answer belongs to which. */
export const moduleLinkMachine = setup({
  types: {
    input: {} as { probesFirst: boolean },
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as EmittedEvent,
  },
  actions: {
    openPort: emit({ type: 'module.openPort' }),
    enqueue: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'module.request');
      enqueue.assign({ queue: [...context.queue, event.request] });
      for (const milestone of milestonesOfRequest(event.request)) enqueue.emit(milestone);
    }),
    refuse: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'module.request');
      for (const emitted of replies(event.request, failure('queue-full'))) enqueue.emit(emitted);
    }),
    transmit: enqueueActions(
      ({
        context: {
          queue: [first],
        },
        enqueue,
      }) => {
        if (first)
          enqueue.emit({
            type: 'module.transmit',
            id: first.id,
            call: first.call,
            verbatim: first.verbatim,
          });
      },
    ),
    transmitData: enqueueActions(({ context, enqueue }) => {
      const data = context.queue[0]?.data;
      if (data) enqueue.emit({ type: 'module.transmitData', data });
    }),
    finish: enqueueActions(({ context, event, enqueue }, given: Outcome | undefined) => {
      const [first, ...queue] = context.queue;
      const outcome = given ?? (event.type === 'module.result' ? event.outcome : undefined);
      enqueue.assign({ queue });
      for (const emitted of first && outcome ? replies(first, outcome) : []) enqueue.emit(emitted);
    }),
    failAll: enqueueActions(({ context, enqueue }) => {
      const outcome = failure('unavailable', context.trouble);
      enqueue.assign({ queue: [] });
      for (const emitted of context.queue.flatMap((each) => replies(each, outcome)))
        enqueue.emit(emitted);
    }),
    announce: enqueueActions(({ context, event, enqueue }, state: LinkState) => {
      const silence = 'The Wi-Fi module does not answer; check its power, wiring and baud rate';
      const lost = event.type === 'module.portLost' ? event.reason : 'The port does not open';
      const trouble = { ready: undefined, silent: silence, unplugged: lost }[state];
      enqueue.assign({ trouble });
      if (trouble === context.trouble && trouble) return;
      enqueue.emit({ type: 'module.link', state });
      if (trouble) enqueue.emit(notice('warn', trouble));
      else if (context.trouble) enqueue.emit(notice('info', 'The Wi-Fi module answers again'));
    }),
    reportRestart: emit({ type: 'module.restarted' }),
    // Taking turns, so that an answer left over from one recovery cannot end the next.
    chooseProbe: assign({
      probe: ({ context }) => (context.probe === 'VERSION' ? 'WLMAC' : 'VERSION'),
    }),
    sendProbe: emit(({ context }) => ({
      type: 'module.transmit' as const,
      call: { name: context.probe ?? 'VERSION' },
    })),
    countAttempt: assign({ attempts: ({ context }) => context.attempts + 1 }),
    forgetAttempts: assign({ attempts: 0 }),
    count: assign({
      counters: ({ context: { counters } }, name: keyof Context['counters']) => ({
        ...counters,
        [name]: counters[name] + 1,
      }),
    }),
  },
  guards: {
    hasWork: ({ context }) => context.queue.length > 0,
    hasRoom: ({ context }) => context.queue.length < MAX_QUEUED_COMMANDS,
    isFresh: ({ event }) => {
      assertEvent(event, 'module.portOpened');
      return event.fresh;
    },
    probesFirst: ({ context }) => context.probesFirst,
    isReset: ({ context }) => context.queue[0]?.call.name === 'RST',
    isResetAccepted: ({ context, event }) =>
      context.queue[0]?.call.name === 'RST' &&
      event.type === 'module.result' &&
      event.outcome.status === 'ok',
    answersProbe: ({ context, event }) => {
      assertEvent(event, 'module.result');
      return event.answers === context.probe;
    },
    answersOldProbe: ({ context, event }) => {
      assertEvent(event, 'module.result');
      return (
        event.answers !== undefined &&
        event.answers === context.probe &&
        event.answers !== context.queue[0]?.call.name
      );
    },
    mayProbeAgain: ({ context }) => context.attempts < PROBES_BEFORE_SILENT,
  },
  delays: {
    answer: ({ context: { queue } }) => queue[0]?.timeoutMs ?? usualTimeout(queue[0]?.call),
    lateAnswer: 1_000,
    moduleGivesUpOnData: DATA_PATIENCE_MS + 1_000,
    boot: 500,
    probeAnswer: 1_000,
    nextLook: 10_000,
    opening: 10_000,
    reopen: ({ context }) => backOffDelay(context.attempts, REOPEN_BACK_OFF),
  },
}).createMachine({
  id: 'moduleLink',
  context: ({ input }) => ({
    probesFirst: input.probesFirst,
    queue: [],
    probe: undefined,
    attempts: 0,
    trouble: undefined,
    counters: { timeouts: 0, lateAnswers: 0, refusedCommands: 0, overlongLines: 0 },
  }),
  on: {
    'module.request': [
      { guard: 'hasRoom', actions: 'enqueue' },
      { actions: ['refuse', { type: 'count', params: 'refusedCommands' }] },
    ],
    'module.result': { actions: { type: 'count', params: 'lateAnswers' } },
    'module.lineTooLong': { actions: { type: 'count', params: 'overlongLines' } },
  },
  initial: 'opening',
  states: {
    opening: {
      entry: 'openPort',
      on: {
        'module.portOpened': [
          { guard: and(['isFresh', 'probesFirst']), target: 'open.recovering.probing' },
          { guard: 'isFresh', target: 'open.ready' },
          { target: 'open.recovering' },
        ],
        'module.portLost': 'unplugged',
      },
      after: { opening: 'unplugged' },
    },
    unplugged: {
      entry: ['countAttempt', { type: 'announce', params: 'unplugged' }],
      always: { guard: 'hasWork', actions: 'failAll' },
      after: { reopen: 'opening' },
    },
    open: {
      on: { 'module.portLost': 'unplugged' },
      initial: 'ready',
      states: {
        ready: {
          entry: ['forgetAttempts', { type: 'announce', params: 'ready' }],
          initial: 'idle',
          states: {
            idle: { always: { guard: 'hasWork', target: 'busy', actions: 'transmit' } },
            busy: {
              on: {
                'module.result': [
                  { guard: 'answersOldProbe', actions: { type: 'count', params: 'lateAnswers' } },
                  { guard: 'isResetAccepted', target: '#moduleLink.open.restarting' },
                  { target: 'idle', actions: { type: 'finish', params: undefined } },
                ],
                // A long body takes long on a slow line, so each piece restarts the wait.
                'module.data': { target: 'busy', reenter: true },
              },
              after: {
                answer: [
                  { guard: 'isReset', target: '#moduleLink.open.restarting' },
                  {
                    target: '#moduleLink.open.recovering',
                    actions: [
                      { type: 'count', params: 'timeouts' },
                      { type: 'finish', params: failure('timeout') },
                    ],
                  },
                ],
              },
              initial: 'commandSent',
              states: {
                commandSent: {
                  on: { 'module.readyForData': { target: 'dataSent', actions: 'transmitData' } },
                },
                dataSent: {},
              },
            },
          },
        },
        restarting: {
          description: 'A module prints nothing documented when it is back, so it is asked.',
          entry: ['chooseProbe', 'reportRestart'],
          on: {
            'module.result': {
              guard: 'answersProbe',
              target: 'ready',
              actions: { type: 'finish', params: { status: 'ok', lines: [] } },
            },
          },
          initial: 'booting',
          states: {
            booting: { after: { boot: 'probing' } },
            probing: {
              entry: ['countAttempt', 'sendProbe'],
              after: {
                probeAnswer: [
                  { guard: 'mayProbeAgain', target: 'probing', reenter: true },
                  { target: '#moduleLink.open.recovering.silent' },
                ],
              },
            },
          },
        },
        recovering: {
          description:
            'Answers come in order, so none is owed once a probe has been answered. Until then all are dropped.',
          entry: ['chooseProbe', 'forgetAttempts'],
          on: {
            'module.result': { guard: 'answersProbe', target: 'ready' },
            'module.readyForData': '.starvingDataPhase',
          },
          initial: 'listening',
          states: {
            listening: { after: { lateAnswer: 'probing' } },
            starvingDataPhase: {
              description: 'A probe now would be taken for data, and sent to the peer.',
              after: { moduleGivesUpOnData: 'probing' },
            },
            probing: {
              entry: ['countAttempt', 'sendProbe'],
              after: {
                probeAnswer: [
                  { guard: 'mayProbeAgain', target: 'probing', reenter: true },
                  { target: 'silent' },
                ],
              },
            },
            silent: {
              entry: [{ type: 'announce', params: 'silent' }, 'failAll'],
              always: { guard: 'hasWork', target: 'probing' },
              after: { nextLook: 'probing' },
            },
          },
        },
      },
    },
  },
});
