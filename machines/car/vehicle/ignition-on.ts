import { assertEvent, type EventObject } from 'xstate';

import type { Ignition } from '../radio/events.js';

/** A guard for `car.ignition`: the key is at the driving position, or beyond it. */
export function isIgnitionOn({ event }: { event: EventObject }): boolean {
  assertEvent(event, 'car.ignition');
  const { position } = event as Ignition;
  return position === 'on' || position === 'cranking';
}
