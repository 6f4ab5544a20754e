import { assertEvent, emit, setup } from 'xstate';

/** Longer than any authenticator keeps repeating a message. */
const MESSAGE_WAIT_MS = 10_000;

/** What a message's MIC says of the keys given. `unchecked`: there is nothing to check it with. */
export type KeyCheck = 'verified' | 'failed' | 'unchecked';

export type HandshakeEvent =
  | { type: 'handshake.message1' }
  | { type: 'handshake.message2'; check: KeyCheck }
  | { type: 'handshake.message3'; check: KeyCheck }
  | { type: 'handshake.message4'; check: KeyCheck }
  /** The reassociation of a fast transition, which takes the place of all four messages. */
  | { type: 'handshake.roamed'; check: KeyCheck }
  /** A frame decrypted with a key that is derived but not yet installed. */
  | { type: 'handshake.keyUsed' };

export type HandshakeOutcome =
  { type: 'handshake.done'; inferred: boolean } | { type: 'handshake.mismatch' };

function checkOf(event: HandshakeEvent): KeyCheck {
  assertEvent(event, [
    'handshake.message2',
    'handshake.message3',
    'handshake.message4',
    'handshake.roamed',
  ]);
  return event.check;
}

/** Follows the 4-way handshakes of one link. It is told the verdicts, and never sees a key. */
export const wifiHandshakeMachine = setup({
  types: {
    context: {} as { peer: string; infers: boolean },
    input: {} as { peer: string; infers: boolean },
    events: {} as HandshakeEvent,
    emitted: {} as HandshakeOutcome,
  },
  actions: {
    install: emit({ type: 'handshake.done', inferred: false }),
    installByInference: emit({ type: 'handshake.done', inferred: true }),
    reportMismatch: emit({ type: 'handshake.mismatch' }),
  },
  guards: {
    failed: ({ event }) => checkOf(event) === 'failed',
    passed: ({ event }) => checkOf(event) !== 'failed',
    passedAndMaySkip: ({ context, event }) => context.infers && checkOf(event) !== 'failed',
  },
  delays: { messageWait: MESSAGE_WAIT_MS },
}).createMachine({
  id: 'wifiHandshake',
  context: ({ input }) => input,
  initial: 'idle',
  on: {
    'handshake.message1': '.exchanging.awaitingMessage2',
    'handshake.message2': [
      { guard: 'failed', target: '.mismatch' },
      { target: '.exchanging.awaitingMessage3' },
    ],
    'handshake.keyUsed': { target: '.established', actions: 'installByInference' },
  },
  states: {
    idle: {
      on: {
        'handshake.roamed': [
          { guard: 'failed', target: 'mismatch' },
          { target: 'established', actions: 'install' },
        ],
        'handshake.message3': { guard: 'passedAndMaySkip', target: 'exchanging.awaitingMessage4' },
      },
    },
    exchanging: {
      description: 'During a rekey the old key stays in use.',
      initial: 'awaitingMessage2',
      after: { messageWait: 'idle' },
      on: {
        'handshake.message3': [
          { guard: 'failed', target: 'mismatch' },
          { target: '.awaitingMessage4' },
        ],
      },
      states: {
        awaitingMessage2: {},
        awaitingMessage3: {
          on: {
            'handshake.message4': {
              guard: 'passedAndMaySkip',
              target: '#established',
              actions: 'installByInference',
            },
          },
        },
        awaitingMessage4: {
          on: {
            'handshake.message4': { guard: 'passed', target: '#established', actions: 'install' },
          },
        },
      },
    },
    established: {
      id: 'established',
      description: 'A repeated message 3 or 4 installs nothing, so no counter starts again.',
    },
    mismatch: {
      description: 'The passphrase or PMK is not the one that the station used.',
      entry: 'reportMismatch',
    },
  },
});
