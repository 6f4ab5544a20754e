import { getStateNodes } from 'xstate/graph';

const nameOf = (state) => state.path.join('.');

export function statesOf(machine) {
  return getStateNodes(machine.root).filter(({ type }) => type !== 'history');
}

/** Every transition of a chart, with a name for people. */
export function transitionsOf(machine) {
  const named = new Map();
  for (const state of [machine.root, ...statesOf(machine)]) {
    for (const [event, candidates] of [...state.transitions, ['always', state.always ?? []]]) {
      candidates.forEach((transition, index) =>
        named.set(transition, `${nameOf(state) || '(root)'}: ${event} #${index + 1}`),
      );
    }
  }
  return named;
}

/** The innermost states that only an outside event can end. */
export function untimedStates(machine) {
  const isTimed = (state) => state && (state.after.length > 0 || isTimed(state.parent));
  const isPassing = ({ always = [] }) => always.some(({ guard, target }) => target && !guard);
  return statesOf(machine)
    .filter((state) => state.type === 'atomic' && !isTimed(state) && !isPassing(state))
    .map(nameOf);
}

/** The states that a step was in, however briefly. */
export function statesIn({ values, snapshot, transitions }) {
  const withAncestors = (state) => (state ? [state, ...withAncestors(state.parent)] : []);
  return [
    ...[...values, snapshot].flatMap(({ _nodes }) => _nodes),
    ...transitions.flatMap(({ source }) => withAncestors(source)),
  ];
}
