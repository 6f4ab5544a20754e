import { ignoreElements, mergeWith, type Observable, type OperatorFunction, tap } from 'rxjs';

import { CipherEngine } from './cipher-engine.js';
import type { Delivery, ReceivedFrame, UpperMac } from './received-frame.js';

/**
 * From the batches of a lower MAC's interrupt to Ethernet packets. It is synchronous: a batch has gone
 * all the way before the ring gets its room back. Whatever a step throws ends the stream with that error.
 */
export function receiveFeed(
  batches: Observable<readonly ReceivedFrame[]>,
  upper: UpperMac,
): Observable<Delivery> {
  const engine = new CipherEngine(upper);
  return batches.pipe(
    tap((batch) => engine.begin(batch)),
    frameByFrame((frame) => {
      if (!frame.isImmediate) upper.prepare(frame);
      engine.decipher(frame);
      upper.receive(frame);
    }),
    // A packet may also leave later, when a timer ends its wait in a reorder window.
    mergeWith(upper.deliveries),
  );
}

/** A plain loop: passing each frame from operator to operator would cost more than its other steps. */
function frameByFrame(
  step: (frame: ReceivedFrame) => void,
): OperatorFunction<readonly ReceivedFrame[], never> {
  return (batches) =>
    batches.pipe(
      tap((batch) => batch.forEach(step)),
      ignoreElements(),
    );
}
