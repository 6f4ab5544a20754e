import { enqueueActions, setup } from 'xstate';

import { isFrame } from '../../protocols/ibus/frame.js';
import { flushFrames, NO_BYTES, readFrames, RESCAN_AFTER_MS } from '../../protocols/ibus/framer.js';
import type { SerialEvent } from '../kernel/serial-port.js';
import type { Framed } from './events.js';
import { IDLE_GAP_MS } from './timing.js';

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
  guards: {
    isInFrame: ({ context }) => context.pending.length > 0,
    endsWithFrame: ({ context: { pending } }) =>
      pending.some((_, start) => isFrame(pending.subarray(start))),
  },
  delays: { gap: IDLE_GAP_MS, silence: RESCAN_AFTER_MS - IDLE_GAP_MS },
}).createMachine({
  id: 'ibusReceiver',
  context: { pending: NO_BYTES, counters: { skippedBytes: 0 } },
  initial: 'betweenFrames',
  on: { 'serial.data': { target: '.betweenFrames', actions: { type: 'scan', params: 'bytes' } } },
  states: {
    betweenFrames: { always: { guard: 'isInFrame', target: 'inFrame' } },
    inFrame: {
      after: {
        gap: [
          {
            description:
              'A false length byte is holding up a whole frame, which may want an answer.',
            guard: 'endsWithFrame',
            target: 'betweenFrames',
            actions: { type: 'scan', params: 'silence' },
          },
          { target: 'stalled' },
        ],
      },
    },
    stalled: {
      description: 'A USB adapter may still be holding the rest back.',
      after: { silence: { target: 'betweenFrames', actions: { type: 'scan', params: 'silence' } } },
    },
  },
});
