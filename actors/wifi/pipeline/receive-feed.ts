import { ignoreElements, Observable, type OperatorFunction, tap } from 'rxjs';

import { CipherEngine } from './cipher-engine.js';
import type { Delivery, ReceivedFrame, UpperMac } from './received-frame.js';

type Batch = readonly ReceivedFrame[];

/**
 * From the batches of a lower MAC's interrupt to Ethernet packets. It is synchronous: a batch has gone
 * all the way before the ring gets its room back. Whatever a step throws ends the stream with that error.
 */
export function receiveFeed(batches: Observable<Batch>, upper: UpperMac): Observable<Delivery> {
  const engine = new CipherEngine(upper);
  return batches.pipe(
    tap((batch) => engine.begin(batch)),
    frameByFrame((frame) => {
      if (!frame.isImmediate) upper.prepare(frame);
      engine.decipher(frame);
      upper.receive(frame);
    }),
    deliveriesOf(upper),
  );
}

/** Each frame goes all the way before the next, whose keys and port it may change. */
function frameByFrame(step: (frame: ReceivedFrame) => void): OperatorFunction<Batch, Batch> {
  return tap((batch) => batch.forEach(step));
}

/** Packets leave as their frames arrive, or later, when a timer ends their wait in a reorder window. */
function deliveriesOf(upper: UpperMac): OperatorFunction<Batch, Delivery> {
  return (batches) =>
    new Observable((subscriber) => {
      upper.deliveries.subscribe(subscriber);
      return batches.pipe(ignoreElements()).subscribe(subscriber);
    });
}
