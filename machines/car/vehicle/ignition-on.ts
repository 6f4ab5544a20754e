import type { EventObject } from 'xstate';

import type { Ignition } from '../radio/events.js';

/** Whether the event says that the key is at the driving position, or beyond it. */
export function isIgnitionOn(event: EventObject | Ignition): boolean {
  return 'position' in event && (event.position === 'on' || event.position === 'cranking');
}
