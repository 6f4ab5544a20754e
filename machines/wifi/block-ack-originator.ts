import { assertEvent, assign, emit, setup } from 'xstate';

export const RESPONSE_WAIT_MS = 500;
export const MAX_REQUESTS = 3;
/** The least time between the end of one agreement or attempt and the next attempt. */
export const PACING_MS = 2_000;

export type OriginatorEvent =
  | { type: 'agreement.wanted' }
  | { type: 'agreement.responded'; token: number; accepted: boolean; size: number }
  /** The recipient sent a DELBA. */
  | { type: 'agreement.deleted' }
  | { type: 'agreement.stop' };

export type OriginatorOutput =
  { type: 'agreement.sendRequest'; token: number } | { type: 'agreement.sendDelete' };

interface Input {
  peer: string;
  tid: number;
}

/** The sending side of the BlockAck agreement for one station and TID. */
export const blockAckOriginatorMachine = setup({
  types: {
    context: {} as Input & { token: number; requests: number; size: number },
    input: {} as Input,
    events: {} as OriginatorEvent,
    emitted: {} as OriginatorOutput,
  },
  actions: {
    // Retries keep the token, so that a recipient whose answer was lost keeps its window.
    beginAttempt: assign({ token: ({ context }) => (context.token % 255) + 1, requests: 0 }),
    countRequest: assign({ requests: ({ context }) => context.requests + 1 }),
    sendRequest: emit(({ context }) => ({
      type: 'agreement.sendRequest' as const,
      token: context.token,
    })),
    sendDelete: emit({ type: 'agreement.sendDelete' }),
    takeSize: assign((_, size: number) => ({ size })),
  },
  guards: {
    accepted: ({ context, event }) => {
      assertEvent(event, 'agreement.responded');
      return event.token === context.token && event.accepted;
    },
    answersRequest: ({ context, event }) => {
      assertEvent(event, 'agreement.responded');
      return event.token === context.token;
    },
    mayRetry: ({ context }) => context.requests < MAX_REQUESTS,
  },
  delays: { responseWait: RESPONSE_WAIT_MS, pacing: PACING_MS },
}).createMachine({
  id: 'blockAckOriginator',
  context: ({ input }) => ({ ...input, token: 0, requests: 0, size: 0 }),
  initial: 'none',
  states: {
    none: { on: { 'agreement.wanted': { target: 'requesting', actions: 'beginAttempt' } } },
    requesting: {
      entry: ['countRequest', 'sendRequest'],
      on: {
        'agreement.responded': [
          {
            guard: 'accepted',
            target: 'active',
            actions: { type: 'takeSize', params: ({ event }) => event.size },
          },
          { guard: 'answersRequest', target: 'pacing' },
        ],
        'agreement.stop': { target: 'pacing', actions: 'sendDelete' },
      },
      after: {
        responseWait: [
          { guard: 'mayRetry', target: 'requesting', reenter: true },
          // The recipient may have agreed without being heard.
          { target: 'pacing', actions: 'sendDelete' },
        ],
      },
    },
    active: {
      on: {
        'agreement.deleted': 'pacing',
        'agreement.stop': { target: 'pacing', actions: 'sendDelete' },
      },
    },
    pacing: {
      description: 'Traffic starts no new attempt yet, so a refusing peer is not flooded.',
      after: { pacing: 'none' },
    },
  },
});
