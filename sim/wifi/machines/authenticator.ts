import { assign, emit, setup } from 'xstate';

const REPLY_WAIT_MS = 200;
const MAX_TRIES = 4;

/** The access point's side of a 4-way handshake. It hears only of replies whose MIC is right. */
export const simAuthenticatorMachine = setup({
  types: {
    context: {} as { tries: number },
    events: {} as { type: 'authenticator.message2' } | { type: 'authenticator.message4' },
    emitted: {} as
      { type: 'authenticator.send'; message: 1 | 3 } | { type: 'authenticator.gaveUp' },
  },
  actions: {
    send: emit((_, message: 1 | 3) => ({ type: 'authenticator.send' as const, message })),
    countTry: assign({ tries: ({ context }) => context.tries + 1 }),
    forgetTries: assign({ tries: 0 }),
    giveUp: emit({ type: 'authenticator.gaveUp' }),
  },
  guards: { mayRetry: ({ context }) => context.tries < MAX_TRIES },
  delays: { replyWait: REPLY_WAIT_MS },
}).createMachine({
  id: 'simAuthenticator',
  context: { tries: 0 },
  initial: 'awaitingMessage2',
  states: {
    awaitingMessage2: {
      entry: ['countTry', { type: 'send', params: 1 }],
      on: { 'authenticator.message2': { target: 'awaitingMessage4', actions: 'forgetTries' } },
      after: {
        replyWait: [
          { guard: 'mayRetry', target: 'awaitingMessage2', reenter: true },
          { target: 'failed' },
        ],
      },
    },
    awaitingMessage4: {
      entry: ['countTry', { type: 'send', params: 3 }],
      on: { 'authenticator.message4': 'done' },
      after: {
        replyWait: [
          { guard: 'mayRetry', target: 'awaitingMessage4', reenter: true },
          { target: 'failed' },
        ],
      },
    },
    done: {},
    failed: { entry: 'giveUp' },
  },
});
