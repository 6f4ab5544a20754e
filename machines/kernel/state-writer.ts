import { assign, emit, setup } from 'xstate';

import { type BackOff, backOffDelay } from './back-off.js';
import { type Notice, notice } from './events.js';

/** Long enough to make one write of a burst, short against a power cut. */
const GATHER_MS = 250;
const RETRY_BACK_OFF: BackOff = { firstMs: 5_000, longestMs: 600_000 };

type WriterEvent =
  { type: 'writer.changed' } | { type: 'writer.wrote' } | { type: 'writer.failed'; cause: string };

/** Decides when the saved state goes to disk: soon, one write at a time, and again after a failure. */
export const stateWriterMachine = setup({
  types: {
    context: {} as { failures: number },
    events: {} as WriterEvent,
    emitted: {} as { type: 'writer.write' } | Notice,
  },
  actions: {
    write: emit({ type: 'writer.write' }),
    forgetFailures: assign({ failures: 0 }),
    countFailure: assign({ failures: ({ context }) => context.failures + 1 }),
    reportFailure: emit(({ context }, { cause }: { cause: string }) =>
      notice(
        context.failures === 0 ? 'warn' : 'debug',
        `${cause}. Until then, changes last only while the bridge runs.`,
      ),
    ),
  },
  delays: {
    gather: GATHER_MS,
    retry: ({ context }) => backOffDelay(context.failures, RETRY_BACK_OFF),
  },
}).createMachine({
  id: 'stateWriter',
  context: { failures: 0 },
  initial: 'saved',
  states: {
    saved: { on: { 'writer.changed': 'gathering' } },
    gathering: { after: { gather: 'writing' } },
    writing: {
      entry: 'write',
      initial: 'current',
      on: {
        'writer.failed': {
          target: 'failing',
          actions: [{ type: 'reportFailure', params: ({ event }) => event }, 'countFailure'],
        },
      },
      states: {
        current: {
          on: {
            'writer.changed': 'outdated',
            'writer.wrote': { target: '#stateWriter.saved', actions: 'forgetFailures' },
          },
        },
        outdated: {
          on: { 'writer.wrote': { target: '#stateWriter.gathering', actions: 'forgetFailures' } },
        },
      },
    },
    failing: { after: { retry: 'writing' } },
  },
});
