import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';

import {
  type Chart,
  type ChartState,
  type ChartTransition,
  describeDuration,
} from '../../../protocols/inspector/chart.js';

interface Described {
  chart: Chart;
  /** Where each of XState's own transition objects stands in the chart's list. */
  indexes: Map<AnyTransitionDefinition, number>;
}

const described = new WeakMap<AnyStateMachine, Described>();

/** Reads a chart from the machine's own definition. */
export function describeChart(machine: AnyStateMachine): Chart {
  return describe(machine).chart;
}

export function transitionIndex(
  machine: AnyStateMachine,
  transition: AnyTransitionDefinition,
): number | undefined {
  return describe(machine).indexes.get(transition);
}

function describe(machine: AnyStateMachine): Described {
  let result = described.get(machine);
  if (!result) {
    const definitions = transitionsUnder(machine.root);
    const transitions = definitions.map((definition) => describeTransition(definition, machine));
    result = {
      chart: { id: machine.id, root: describeNode(machine.root), transitions },
      indexes: new Map(definitions.map((definition, index) => [definition, index])),
    };
    described.set(machine, result);
  }
  return result;
}

const childrenOf = (node: AnyStateNode): AnyStateNode[] => Object.values(node.states);
const pathOf = (node: AnyStateNode): string => node.path.join('.');

function transitionsUnder(node: AnyStateNode): AnyTransitionDefinition[] {
  return [
    ...[...node.transitions.values()].flat(),
    ...(node.always ?? []),
    ...childrenOf(node).flatMap(transitionsUnder),
  ];
}

function describeNode(node: AnyStateNode): ChartState {
  const [initial] = node.type === 'compound' ? node.initial.target : [];
  return {
    path: pathOf(node),
    key: node.key,
    kind: node.type,
    description: node.description,
    initial: initial && pathOf(initial),
    // From the config, since XState adds its own actions for delays to the node's lists.
    entry: actionNames(node.config.entry),
    exit: actionNames(node.config.exit),
    children: childrenOf(node).map(describeNode),
  };
}

function describeTransition(
  transition: AnyTransitionDefinition,
  machine: AnyStateMachine,
): ChartTransition {
  return {
    source: pathOf(transition.source),
    targets: transition.target?.map(pathOf) ?? [],
    ...triggerOf(transition, machine),
    guard: transition.guard && guardName(transition.guard),
    actions: actionNames(transition.actions),
  };
}

function triggerOf(
  transition: AnyTransitionDefinition,
  machine: AnyStateMachine,
): Pick<ChartTransition, 'trigger' | 'kind'> {
  const eventType = String(transition.eventType);
  if (eventType === '') return { trigger: 'always', kind: 'automatic' };
  if (eventType.startsWith('xstate.done.')) return { trigger: 'done', kind: 'automatic' };
  if (!('delay' in transition)) return { trigger: eventType, kind: 'event' };
  const { delay } = transition;
  if (typeof delay === 'number')
    return { trigger: `after ${describeDuration(delay)}`, kind: 'delay' };
  const length: unknown = machine.implementations.delays[String(delay)];
  const fixed = typeof length === 'number' ? ` (${describeDuration(length)})` : '';
  return { trigger: `after ${String(delay)}${fixed}`, kind: 'delay' };
}

/** Only named actions: a function's own name changes with the build. */
function actionNames(actions: unknown): string[] {
  return [actions].flat().flatMap((action) => nameOf(action) ?? []);
}

function nameOf(reference: unknown): string | undefined {
  if (typeof reference === 'string') return reference;
  if (typeof reference !== 'object' || !reference || !('type' in reference)) return undefined;
  const params = 'params' in reference ? [reference.params].flat() : [];
  const isSimple = params.length > 0 && params.every((param) => Object(param) !== param);
  return String(reference.type) + (isSimple ? `(${params.join(', ')})` : '');
}

function guardName(guard: unknown, nested = false): string {
  if (typeof guard !== 'function') return nameOf(guard) ?? 'condition';
  if ('stateValue' in guard) return `in ${JSON.stringify(guard.stateValue).replace(/[{}"#]/g, '')}`;
  if (!('guards' in guard)) return 'condition';
  const parts = (guard.guards as unknown[]).map((part) => guardName(part, true));
  // A bundler may number these names: `and2`.
  const operator = guard.name.replace(/\d+$/, '');
  if (operator === 'not') return `not ${parts.join()}`;
  const joined = parts.join(` ${operator} `);
  return nested ? `(${joined})` : joined;
}
