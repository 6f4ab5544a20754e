/** A statechart as plain data: what the page draws, Mermaid is made from, and recordings fingerprint. */
export interface Chart {
  id: string;
  root: ChartState;
  transitions: ChartTransition[];
}

export interface ChartState {
  /** The keys from the root down, joined by dots. The root's is empty. */
  path: string;
  key: string;
  kind: 'atomic' | 'compound' | 'parallel' | 'final' | 'history';
  description?: string;
  /** The path of the child that is entered first. */
  initial?: string;
  entry: string[];
  exit: string[];
  children: ChartState[];
}

export interface ChartTransition {
  source: string;
  /** Empty for a transition that only runs actions. */
  targets: string[];
  /** An event's type, `after silence (60 s)`, `always` or `done`. */
  trigger: string;
  kind: 'event' | 'delay' | 'automatic';
  guard?: string;
  actions: string[];
}

/** A state as XState gives it: `'idle'`, or `{ connected: 'started' }`. */
export type StateValue = string | { [key: string]: StateValue | undefined };

export function statesOf(state: ChartState): ChartState[] {
  return [state, ...state.children.flatMap(statesOf)];
}

/** The innermost active states, such as `['link.open', 'player.paused']`. */
export function activeLeaves(value: StateValue): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value).flatMap(([key, inner = {}]) => {
    const leaves = activeLeaves(inner);
    return leaves.length === 0 ? [key] : leaves.map((leaf) => `${key}.${leaf}`);
  });
}

export function isActive(value: StateValue, path: string): boolean {
  return activeLeaves(value).some((leaf) => leaf === path || leaf.startsWith(`${path}.`));
}

export function describeState(value: StateValue): string {
  return activeLeaves(value).join(', ');
}

/** A change of state in words. Parallel regions that stayed as they were are left out. */
export function describeMove(before: StateValue, after: StateValue): Move | undefined {
  const [from, to] = [activeLeaves(before), activeLeaves(after)];
  const left = from.filter((leaf) => !to.includes(leaf)).join(', ');
  const entered = to.filter((leaf) => !from.includes(leaf)).join(', ');
  return left || entered ? { from: left, to: entered } : undefined;
}

export interface Move {
  from: string;
  to: string;
}

export function describeDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Number(milliseconds.toFixed(2))} ms`;
  const inMinutes = milliseconds >= 120_000 && milliseconds % 60_000 === 0;
  return inMinutes ? `${milliseconds / 60_000} min` : `${milliseconds / 1000} s`;
}
