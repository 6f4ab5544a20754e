// What is drawn of a chart, before anything has a place: boxes, the lines inside them, and arrows.
import type { Chart, ChartState, ChartTransition } from './chart.js';

export interface Line {
  text: string;
  style: 'event' | 'delay' | 'automatic' | 'guard' | 'action';
  /** The transitions that it stands for, by their index in the chart. */
  transitions: number[];
  /** It goes on from the line before. */
  indented?: boolean;
}

export interface Box {
  state: ChartState;
  title: string;
  /** Transitions that never leave it, and its entry and exit actions. */
  lines: Line[];
  children: Box[];
}

export interface Arrow {
  /** A state's path; or a dot beside the target, for the start of a state or for anywhere in it. */
  from: { state: string } | { dot: 'initial' | 'any'; of: string };
  to: string;
  lines: Line[];
}

export interface Diagram {
  root: Box;
  arrows: Arrow[];
}

export const isWithin = (path: string, outer: string): boolean =>
  outer === '' || path === outer || path.startsWith(`${outer}.`);

export function diagramOf(chart: Chart, showsActions: boolean): Diagram {
  const inside = new Map<string, Line[]>();
  const arrows = new Map<string, Arrow>();

  chart.transitions.forEach((transition, index) => {
    const { source, targets } = transition;
    const shown = { ...transition, actions: showsActions ? transition.actions : [] };
    const onward = targets.filter((target) => !isWithin(source, target));
    if (onward.length === 0) {
      const [again] = targets;
      const name = again === source ? '' : ` ${again?.split('.').at(-1) ?? ''}`;
      const trigger = transition.trigger + (again === undefined ? '' : ` ↻${name}`);
      inside.set(source, withTransition(inside.get(source) ?? [], { ...shown, trigger }, index));
    }
    for (const to of onward) {
      const from = isWithin(to, source) ? { dot: 'any' as const, of: source } : { state: source };
      const key = JSON.stringify([from, to]);
      arrows.set(key, {
        from,
        to,
        lines: withTransition(arrows.get(key)?.lines ?? [], shown, index),
      });
    }
  });

  const starts: Arrow[] = [];
  const boxOf = (state: ChartState): Box => {
    if (state.initial !== undefined)
      starts.push({ from: { dot: 'initial', of: state.path }, to: state.initial, lines: [] });
    const actions = (['entry', 'exit'] as const)
      .filter((when) => showsActions && state[when].length > 0)
      .map((when): Line => ({
        text: `${when} / ${state[when].join(', ')}`,
        style: 'action',
        transitions: [],
      }));
    return {
      state,
      title: state.path === '' ? chart.id : state.key,
      lines: [...actions, ...(inside.get(state.path) ?? [])],
      children: state.children.map(boxOf),
    };
  };
  return { root: boxOf(chart.root), arrows: [...starts, ...arrows.values()] };
}

/** Branches of one trigger share its line, and a guard alone says all that `always` would. */
function withTransition(lines: Line[], transition: ChartTransition, index: number): Line[] {
  const { trigger, kind, guard, actions } = transition;
  const line = (text: string, style: Line['style'], indented = true): Line => ({
    text,
    style,
    transitions: [index],
    indented,
  });
  const effects = actions.length > 0 ? [line(`/ ${actions.join(', ')}`, 'action')] : [];
  if (trigger === 'always' && guard)
    return [...lines, line(`[${guard}]`, 'guard', false), ...effects];

  const shared = lines.findLast(({ indented }) => !indented);
  if (shared?.text !== trigger) {
    return [
      ...lines,
      line(trigger, kind, false),
      ...(guard ? [line(`[${guard}]`, 'guard')] : []),
      ...effects,
    ];
  }
  shared.transitions.push(index);
  return [...lines, line(`[${guard ?? 'else'}]`, 'guard'), ...effects];
}
