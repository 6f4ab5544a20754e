// What led to an event, and what followed from it, among those that the page has seen.
import type { Trace } from '../../protocols/inspector/feed.js';
import { generation, news } from '../state/daemon.js';
import { Store } from '../state/store.js';

/** More than the timeline keeps, since a cause is older than what the user can still choose. */
const MAX_KEPT_CAUSES = 30_000;

/** In the order of their coming, so a cause stands before its effects. */
const traces = new Map<number, Trace>();

/** The event that the user asks about. */
export const asked = new Store<Trace | undefined>(undefined);

function forget(): void {
  traces.clear();
  asked.set(undefined);
}

generation.subscribe(forget);
news.subscribe(({ moments, rewound }) => {
  if (rewound) forget();
  for (const { trace } of moments) if (trace) traces.set(trace.id, trace);
  for (const id of traces.keys()) {
    if (traces.size <= MAX_KEPT_CAUSES) break;
    traces.delete(id);
  }
});

export const traceWithId = (id = -1): Trace | undefined => traces.get(id);

/** From the earliest that is known to the one just before it. */
export function causesOf({ cause }: Trace): Trace[] {
  const chain: Trace[] = [];
  for (let next = traceWithId(cause); next; next = traceWithId(next.cause)) {
    chain.push(next);
  }
  return chain.reverse();
}

/** All that followed from it, directly or not, in order. */
export function effectsOf(subject: Trace): Trace[] {
  // The note of a frame's passing stands beside what the frame does, not before it.
  const isFrame = subject.event.type === 'ibus.traffic';
  const family = new Set([isFrame ? (subject.cause ?? subject.id) : subject.id]);
  return [...traces.values()].filter((trace) => {
    if (trace.cause === undefined || !family.has(trace.cause)) return false;
    family.add(trace.id);
    return trace !== subject;
  });
}

/** The latest event on which an actor took one of these transitions, or else changed its state. */
export function latestStepOf(actor: string, transitions?: readonly number[]): Trace | undefined {
  return [...traces.values()].findLast(({ steps }) =>
    steps.some(
      (step) =>
        step.actor === actor &&
        (transitions ? step.transitions.some((index) => transitions.includes(index)) : step.move),
    ),
  );
}
