import { assertEvent, assign, emit, setup } from 'xstate';

import {
  DEFAULT_WINDOW,
  MAX_AGREEMENT_TID,
  MAX_WINDOW,
} from '../../protocols/wifi/block-ack-frames.js';

const ANSWER_WAIT_MS = 1_000;

interface Terms {
  /** @integer @minimum 0 @maximum 1024 */
  size: number;
  /** 0 for no limit. @minimum 0 */
  inactivityMs: number;
}

export type RecipientEvent =
  | ({ type: 'agreement.requested'; token: number; start: number; hasRoom: boolean } & Terms)
  /** The ADDBA response went out. */
  | ({ type: 'agreement.answered'; accepted: boolean } & Terms)
  /** A response or a BlockAck shows an agreement whose request was not seen. */
  | ({ type: 'agreement.inferred'; start?: number } & Terms)
  | { type: 'agreement.ended'; cause: string }
  /** The answer to `agreement.checkUse`, if there was traffic. */
  | { type: 'agreement.used'; quietForMs: number }
  | { type: 'window.held'; releaseInMs: number };

export type RecipientOutput =
  | { type: 'agreement.answer'; token: number; accepted: boolean }
  | { type: 'agreement.confirmed' }
  | { type: 'agreement.checkUse' }
  | { type: 'agreement.expired' }
  | { type: 'window.open'; start: number | undefined; inferred: boolean }
  | { type: 'window.overdue' }
  | { type: 'window.close'; cause: string };

interface Input {
  peer: string;
  tid: number;
  infers: boolean;
}

interface Context extends Input, Terms {
  token: number | null;
  quietForMs: number;
  releaseInMs: number;
  counters: { refusedAgreements: number };
}

const closeWindow = (cause: string) => ({ type: 'closeWindow', params: cause }) as const;

/** The receiving side of the BlockAck agreement for one station and TID. */
export const blockAckRecipientMachine = setup({
  types: {
    context: {} as Context,
    input: {} as Input,
    events: {} as RecipientEvent,
    emitted: {} as RecipientOutput,
  },
  actions: {
    takeTerms: assign(({ context, event }) => {
      assertEvent(event, ['agreement.requested', 'agreement.answered', 'agreement.inferred']);
      const size = Math.min(event.size || DEFAULT_WINDOW, MAX_WINDOW);
      const token = event.type === 'agreement.requested' ? event.token : context.token;
      return { size, token, inactivityMs: event.inactivityMs, quietForMs: 0 };
    }),
    openWindow: emit(({ event }) => {
      assertEvent(event, ['agreement.requested', 'agreement.inferred']);
      const inferred = event.type === 'agreement.inferred';
      return { type: 'window.open' as const, start: event.start, inferred };
    }),
    closeWindow: emit((_, cause: string) => ({ type: 'window.close' as const, cause })),
    answer: emit(({ event }, accepted: boolean) => {
      assertEvent(event, 'agreement.requested');
      return { type: 'agreement.answer' as const, token: event.token, accepted };
    }),
    countRefusal: assign({
      counters: ({ context }) => ({ refusedAgreements: context.counters.refusedAgreements + 1 }),
    }),
    forgetToken: assign({ token: null }),
    noteUse: assign((_, quietForMs: number) => ({ quietForMs })),
    noteHold: assign((_, releaseInMs: number) => ({ releaseInMs })),
    reportConfirmed: emit({ type: 'agreement.confirmed' }),
    checkUse: emit({ type: 'agreement.checkUse' }),
    reportExpiry: emit({ type: 'agreement.expired' }),
    releaseOverdue: emit({ type: 'window.overdue' }),
  },
  guards: {
    mustRefuse: ({ context, event }) => {
      assertEvent(event, 'agreement.requested');
      return context.tid > MAX_AGREEMENT_TID || !event.hasRoom;
    },
    repeatsToken: ({ context, event }) => {
      assertEvent(event, 'agreement.requested');
      return event.token === context.token;
    },
    accepted: ({ event }) => {
      assertEvent(event, 'agreement.answered');
      return event.accepted;
    },
    infers: ({ context }) => context.infers,
    hasTimeLimit: ({ context }) => context.inactivityMs > 0,
  },
  delays: {
    answerWait: ANSWER_WAIT_MS,
    inactivity: ({ context }) => context.inactivityMs - context.quietForMs,
    oldestFrameDue: ({ context }) => context.releaseInMs,
    atOnce: 0,
  },
}).createMachine({
  id: 'blockAckRecipient',
  context: ({ input }) => ({
    ...input,
    token: null,
    size: 0,
    inactivityMs: 0,
    quietForMs: 0,
    releaseInMs: 0,
    counters: { refusedAgreements: 0 },
  }),
  initial: 'none',
  states: {
    none: {
      id: 'none',
      entry: 'forgetToken',
      on: {
        'agreement.requested': [
          { guard: 'mustRefuse', actions: ['countRefusal', { type: 'answer', params: false }] },
          {
            target: 'active',
            actions: ['takeTerms', 'openWindow', { type: 'answer', params: true }],
          },
        ],
        'agreement.inferred': {
          target: 'active.terms.agreed',
          actions: ['takeTerms', 'openWindow'],
        },
      },
    },
    active: {
      type: 'parallel',
      on: {
        'agreement.requested': [
          { guard: 'repeatsToken', actions: { type: 'answer', params: true } },
          {
            target: 'active',
            reenter: true,
            actions: [
              closeWindow('replaced'),
              'takeTerms',
              'openWindow',
              { type: 'answer', params: true },
            ],
          },
        ],
        'agreement.ended': {
          target: 'none',
          actions: { type: 'closeWindow', params: ({ event }) => event.cause },
        },
      },
      states: {
        terms: {
          initial: 'answering',
          states: {
            answering: {
              description: 'Frames are reordered already; the response settles the size.',
              on: {
                'agreement.answered': [
                  {
                    guard: 'accepted',
                    target: 'agreed',
                    actions: ['takeTerms', 'reportConfirmed'],
                  },
                  { target: '#none', actions: closeWindow('refused') },
                ],
              },
              after: {
                answerWait: [
                  { guard: 'infers', target: 'agreed' },
                  { target: '#none', actions: closeWindow('never answered') },
                ],
              },
            },
            agreed: {
              initial: 'untimed',
              states: {
                untimed: { always: { guard: 'hasTimeLimit', target: 'timed' } },
                timed: { after: { inactivity: 'expiring' } },
                expiring: {
                  description: 'Frames are no events, so it asks whether any came meanwhile.',
                  entry: 'checkUse',
                  on: {
                    'agreement.used': {
                      target: 'timed',
                      actions: { type: 'noteUse', params: ({ event }) => event.quietForMs },
                    },
                  },
                  after: {
                    atOnce: { target: '#none', actions: [closeWindow('inactive'), 'reportExpiry'] },
                  },
                },
              },
            },
          },
        },
        window: {
          initial: 'flowing',
          states: {
            flowing: {
              on: {
                'window.held': {
                  target: 'timingHole',
                  actions: { type: 'noteHold', params: ({ event }) => event.releaseInMs },
                },
              },
            },
            timingHole: {
              description: 'Runs its time even if the hole fills, so heavy loss costs few events.',
              after: { oldestFrameDue: { target: 'flowing', actions: 'releaseOverdue' } },
            },
          },
        },
      },
    },
  },
});
