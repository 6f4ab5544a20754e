import type { Trace } from '../../protocols/inspector/feed.js';
import { actors } from '../state/daemon.js';
import { listenersOf } from './trace-text.js';

/** Subsystems of the bridge that are busy with every byte or beacon. */
const PLUMBING = ['ibus', 'wifi'];

const hasMove = ({ steps }: Trace): boolean => steps.some(({ move }) => move);

function isMain(trace: Trace): boolean {
  const { system, source = '', event } = trace;
  if (source.endsWith('inspector') || /^(system|supervisor)\./.test(event.type)) return true;
  // Frames have a view of their own.
  if (system === 'world' || event.type === 'ibus.traffic') return false;
  if (event.type.startsWith('xstate.') && !hasMove(trace)) return false;
  const parties = [source, ...listenersOf(trace)].flatMap((id) => actors.value.get(id) ?? []);
  return system !== 'bridge' || parties.some(({ subsystem }) => !PLUMBING.includes(subsystem));
}

/** The whole history is filtered at each update, so each trace is judged only once. */
const verdicts = new WeakMap<Trace, boolean>();

function wasMain(trace: Trace): boolean {
  const verdict = verdicts.get(trace) ?? isMain(trace);
  verdicts.set(trace, verdict);
  return verdict;
}

/** The ways to narrow the timeline, before its text filter. */
export const SCOPES = {
  main: { title: 'Main events', admits: wasMain },
  changes: { title: 'State changes', admits: hasMove },
  actor: {
    title: 'Chosen actor',
    admits: (trace: Trace, id = '') =>
      trace.source === id || trace.steps.some(({ actor }) => actor === id),
  },
  all: { title: 'All events', admits: () => true },
} satisfies Record<string, { title: string; admits: (trace: Trace, id?: string) => boolean }>;

export type Scope = keyof typeof SCOPES;
