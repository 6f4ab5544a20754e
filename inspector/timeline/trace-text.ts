import { describeFrame } from '../../protocols/ibus/describe.js';
import type { Step, Trace } from '../../protocols/inspector/feed.js';
import { isBytes } from '../../protocols/inspector/tagged-json.js';
import { fieldsText } from '../actors/value-text.js';

export const OUTSIDE = 'outside';

/** XState names a timer's event after its delay, its machine and its state. */
export function eventName({ event: { type } }: Trace): string {
  return type.replace(/^xstate\.after\.([^.]+)\..*/, 'after $1');
}

export function eventFields({ event: { type, ...fields } }: Trace): string {
  if (type === 'system.notice') return String(fields.message);
  const { frame, ...others } = fields;
  return type.startsWith('ibus.') && isBytes(frame)
    ? `${describeFrame(frame)} ${fieldsText(others)}`
    : fieldsText(fields);
}

/** `link.open, player.paused` as `open, paused`. */
export function innermost(states: string): string {
  return states.replace(/[^\s,]*\./g, '');
}

export function moveText({ actor, move }: Step): string {
  return move ? `${actor}: ${innermost(move.from)} → ${innermost(move.to)}` : '';
}

/** Those that acted on it. */
export function listenersOf({ steps, ports }: Trace): string[] {
  return [
    ...steps.flatMap(({ actor, transitions }) => (transitions.length > 0 ? actor : [])),
    ...ports,
  ];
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
