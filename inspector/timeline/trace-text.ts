import type { Step, Trace } from '../../protocols/inspector/feed.js';
import { fieldsText } from '../actors/value-text.js';

export const OUTSIDE = 'outside';

/** XState names a timer's event after its delay, its machine and its state. */
export function eventName({ event: { type } }: Trace): string {
  return type.replace(/^xstate\.after\.([^.]+)\..*/, 'after $1');
}

export function eventFields({ event: { type, ...fields } }: Trace): string {
  return fieldsText(fields);
}

export function moveText({ actor, move }: Step): string {
  return move ? `${actor}: ${move.from} → ${move.to}` : '';
}

export function listenersOf({ steps, ports }: Trace): string[] {
  return [...steps.map(({ actor }) => actor), ...ports];
}

const searchTexts = new WeakMap<Trace, string>();

/** All that a filter looks through. */
export function searchText(trace: Trace): string {
  let text = searchTexts.get(trace);
  if (text === undefined) {
    const parts = [trace.system, trace.source, eventName(trace), eventFields(trace)];
    text = [...parts, ...listenersOf(trace), ...trace.steps.map(moveText)].join(' ');
    searchTexts.set(trace, text);
  }
  return text;
}
