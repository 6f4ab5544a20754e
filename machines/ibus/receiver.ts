import { enqueueActions, setup } from 'xstate';

import { flushFrames, NO_BYTES, readFrames, RESCAN_AFTER_MS } from '../../protocols/ibus/framer.js';
import type { SerialEvent } from '../kernel/serial-port.js';
import type { Framed } from './events.js';

/** Turns the adapter's bytes into frames. */
export const ibusReceiverMachine = setup({
  types: {
    context: {} as { pending: Uint8Array; counters: { skippedBytes: number } },
    events: {} as Extract<SerialEvent<'serial'>, { type: 'serial.data' }>,
    emitted: {} as Framed,
  },
  actions: {
    scan: enqueueActions(({ context, event, enqueue }, reason: 'bytes' | 'silence') => {
      const { frames, pending, skipped } =
        reason === 'bytes'
          ? readFrames(context.pending, event.bytes)
          : flushFrames(context.pending);
      enqueue.assign({
        pending,
        counters: { skippedBytes: context.counters.skippedBytes + skipped },
      });
      if (frames.length + skipped === 0) return;
      enqueue.emit({ type: 'ibus.framed', frames, skippedBytes: skipped });
    }),
  },
  guards: { isInFrame: ({ context }) => context.pending.length > 0 },
  delays: { silence: RESCAN_AFTER_MS },
}).createMachine({
  id: 'ibusReceiver',
  context: { pending: NO_BYTES, counters: { skippedBytes: 0 } },
  initial: 'betweenFrames',
  on: { 'serial.data': { target: '.betweenFrames', actions: { type: 'scan', params: 'bytes' } } },
  states: {
    betweenFrames: { always: { guard: 'isInFrame', target: 'inFrame' } },
    inFrame: {
      description: 'A false length byte would hold up the frames behind it, were there no limit.',
      after: { silence: { target: 'betweenFrames', actions: { type: 'scan', params: 'silence' } } },
    },
  },
});
