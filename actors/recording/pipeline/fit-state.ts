import type { AnyStateMachine, AnyStateNode } from 'xstate';

import { activeLeaves, isActive, type StateValue } from '../../../protocols/inspector/chart.js';

export interface FittedState {
  value: StateValue;
  /** The root, and every state that `value` makes active. */
  nodes: AnyStateNode[];
  /** Recorded states that are gone, if a default had to be chosen in their place. */
  lost: string[];
}

const childrenOf = (node: AnyStateNode): AnyStateNode[] =>
  Object.values<AnyStateNode>(node.states).filter(({ type }) => type !== 'history');

const descendantsOf = (node: AnyStateNode): AnyStateNode[] =>
  childrenOf(node).flatMap((child) => [child, ...descendantsOf(child)]);

/** Keeps each recorded state that the chart still has. Every other choice is made as in `fallback`. */
export function fitState(
  machine: AnyStateMachine,
  recorded: StateValue,
  fallback: StateValue,
): FittedState {
  const all = descendantsOf(machine.root);
  const leaves = activeLeaves(recorded).map((leaf) => leaf.split('.'));
  const kept = leaves.flatMap((path) => nearestState(all, path) ?? []);
  const holdsKept = ({ path }: AnyStateNode): boolean =>
    kept.some((node) => path.every((key, depth) => node.path[depth] === key));
  const nodes: AnyStateNode[] = [];
  const defaulted: AnyStateNode[] = [];

  function enter(node: AnyStateNode): StateValue {
    nodes.push(node);
    const children = childrenOf(node);
    if (node.type !== 'compound')
      return Object.fromEntries(children.map((child) => [child.key, enter(child)]));
    const child =
      children.find(holdsKept) ??
      children.find(({ path }) => isActive(fallback, path.join('.'))) ??
      children.find(({ key }) => key === node.initial.target[0]?.key) ??
      children[0];
    if (!child) return {};
    if (!holdsKept(child)) defaulted.push(child);
    const inner = enter(child);
    return childrenOf(child).length === 0 ? child.key : { [child.key]: inner };
  }

  const value = enter(machine.root);
  const gone = leaves.filter((path) => !nodes.some(({ key }) => key === path.at(-1)));
  return { value, nodes, lost: defaulted.length > 0 ? gone.map((path) => path.join('.')) : [] };
}

/** The state itself, even if it has gained or lost a parent; or else the nearest of its parents. */
function nearestState(all: AnyStateNode[], path: string[]): AnyStateNode | undefined {
  if (path.length === 0) return undefined;
  const namesakes = all.filter(({ key }) => key === path.at(-1));
  const moved = namesakes.filter((node) => isWithin(node.path, path) || isWithin(path, node.path));
  return (
    moved.find((node) => node.path.length === path.length) ??
    (moved.length === 1 ? moved[0] : nearestState(all, path.slice(0, -1)))
  );
}

/** Whether `long` has all the keys of `short`, in order. */
function isWithin(short: string[], long: string[]): boolean {
  return long.reduce((found, key) => found + Number(key === short[found]), 0) === short.length;
}
