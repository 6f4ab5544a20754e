// What is drawn of a chart, before anything has a place: boxes, the lines inside them, and arrows.
import type { Chart, ChartState, ChartTransition } from '../../protocols/inspector/chart.js';

export interface Line {
  text: string;
  style: 'event' | 'delay' | 'automatic' | 'guard' | 'action';
  /** The transition that it belongs to, by its index in the chart. */
  transition?: number;
}

export interface Box {
  state: ChartState;
  title: string;
  /** Transitions that never leave it, and its entry and exit actions. */
  lines: Line[];
  children: Box[];
}

export interface Arrow {
  /** A state's path; or a dot beside the target, for its parent's start or for "from any state". */
  from: { state: string } | { dot: 'initial' | 'any' };
  to: string;
  lines: Line[];
}

export interface Diagram {
  root: Box;
  arrows: Arrow[];
}

const isWithin = (path: string, outer: string): boolean =>
  outer === '' || path === outer || path.startsWith(`${outer}.`);

export function diagramOf(chart: Chart, showsActions: boolean): Diagram {
  const inside = new Map<string, Line[]>();
  const arrows = new Map<string, Arrow>();

  chart.transitions.forEach((transition, index) => {
    const { source, targets } = transition;
    const lines = (mark = ''): Line[] => linesOf(transition, index, mark, showsActions);
    const onward = targets.filter((target) => !isWithin(source, target));
    if (onward.length === 0) {
      const [again] = targets;
      const name = again === source ? '' : ` ${again?.split('.').at(-1) ?? ''}`;
      inside.set(source, [
        ...(inside.get(source) ?? []),
        ...lines(again === undefined ? '' : ` ↻${name}`),
      ]);
    }
    for (const to of onward) {
      const from = isWithin(to, source) ? { dot: 'any' as const } : { state: source };
      const key = JSON.stringify([from, to]);
      arrows.set(key, { from, to, lines: [...(arrows.get(key)?.lines ?? []), ...lines()] });
    }
  });

  const starts: Arrow[] = [];
  const boxOf = (state: ChartState): Box => {
    if (state.initial !== undefined)
      starts.push({ from: { dot: 'initial' }, to: state.initial, lines: [] });
    const actions = (['entry', 'exit'] as const)
      .filter((when) => showsActions && state[when].length > 0)
      .map((when): Line => ({ text: `${when} / ${state[when].join(', ')}`, style: 'action' }));
    return {
      state,
      title: state.path === '' ? chart.id : state.key,
      lines: [...actions, ...(inside.get(state.path) ?? [])],
      children: state.children.map(boxOf),
    };
  };
  return { root: boxOf(chart.root), arrows: [...starts, ...arrows.values()] };
}

function linesOf(
  transition: ChartTransition,
  index: number,
  mark: string,
  showsActions: boolean,
): Line[] {
  const { trigger, kind, guard, actions } = transition;
  const line = (text: string, style: Line['style']): Line => ({ text, style, transition: index });
  return [
    line(trigger + mark, kind),
    ...(guard ? [line(`[${guard}]`, 'guard')] : []),
    ...(showsActions && actions.length > 0 ? [line(`/ ${actions.join(', ')}`, 'action')] : []),
  ];
}
