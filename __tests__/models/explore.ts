import { createEmptyActor } from 'xstate';
import { getAdjacencyMap } from 'xstate/graph';

import type { Model } from './model.js';

/** Past this many values a field is a counter or a clock, and a new value is no news. */
const VALUES_PER_FIELD = 8;

/** A snapshot with all that the pure machine leaves to its actor: time, timers and emitted events. */
function scopeAt(time, timers) {
  const outcome = { time, timers: new Map(timers), emitted: [], transitions: [], values: [] };
  const system = Object.create(createEmptyActor().system);
  system.scheduler = {
    schedule: (_source, _target, event, delay, id) =>
      outcome.timers.set(id ?? event.type, { event, due: time + delay }),
    cancel: (_source, id) => outcome.timers.delete(id),
  };
  system._sendInspectionEvent = ({ _transitions = [], snapshot }) => {
    outcome.transitions.push(..._transitions);
    outcome.values.push(snapshot);
  };
  const scope = {
    self: { id: 'model', system, clock: { now: () => time } },
    system,
    defer: (effect) => effect(),
    emit: (event) => outcome.emitted.push(event),
    actionExecutor: ({ exec, info, params }) => exec?.(info, params),
  };
  return { scope, outcome };
}

function start(machine, input) {
  const { scope, outcome } = scopeAt(0, []);
  const snapshot = machine.getInitialSnapshot(scope, input);
  if (snapshot.status === 'error') throw snapshot.error;
  return { ...outcome, snapshot, input };
}

function advance(from, wanted) {
  const { snapshot, input } = from;
  const named = ([id]) => id === wanted.id || id.startsWith(`xstate.after.${wanted.delay}.`);
  const [timerId, timer] =
    wanted.type === 'model.timer' ? ([...from.timers].find(named) ?? []) : [];
  if (wanted.type === 'model.timer' && !timer)
    throw new Error(`No timer ${wanted.delay} is pending after ${describePath(from)}`);
  const { scope, outcome } = scopeAt(Math.max(from.time, timer?.due ?? 0), from.timers);
  outcome.timers.delete(timerId);
  const node = { ...outcome, input, from, event: timer?.event ?? wanted, byTimer: Boolean(timer) };
  try {
    return { ...node, snapshot: snapshot.machine.transition(snapshot, node.event, scope) };
  } catch (error) {
    throw new Error(`It crashes after ${describePath(node)}: ${error.stack}`, { cause: error });
  }
}

export function pathTo(node) {
  return node.from ? [...pathTo(node.from), node] : [node];
}

export function describePath(node) {
  return pathTo(node)
    .map(({ event, input, from }) => JSON.stringify(from ? event : { input }))
    .join('\n → ');
}

function* fieldsOf(value, path = '') {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value))
    return yield [path, String(value)];
  if (Array.isArray(value)) yield [`${path}.length`, String(value.length)];
  for (const [key, inner] of Object.entries(value).slice(0, Array.isArray(value) ? 2 : undefined)) {
    yield* fieldsOf(inner, `${path}.${key}`);
  }
}

/** Contexts are endless, so a snapshot is explored only if a field has a value not yet seen in that state. */
function noveltyFilter() {
  const seen = new Map();
  return ({ snapshot }) => {
    const state = JSON.stringify(snapshot.value);
    let isNews = false;
    for (const [field, value] of [['reached', 'yes'], ...fieldsOf(snapshot.context)]) {
      const values = seen.get(state + field) ?? new Set();
      seen.set(state + field, values);
      if (values.size < VALUES_PER_FIELD && !values.has(value)) isNews = Boolean(values.add(value));
    }
    return isNews;
  };
}

/** Walks the machine's state graph breadth first, and shows `visit` every step. */
export function explore({ machine, inputs = [undefined], events, leads = [] }: Model, visit) {
  const step = (from, event) => {
    const node = advance(from, event);
    visit(node);
    return node;
  };
  const starts = inputs.map((input) => start(machine, input));
  starts.forEach(visit);

  for (const fromState of [...starts, ...leads.map((lead) => lead.reduce(step, starts[0]))]) {
    const isNews = noveltyFilter();
    let explored = 0;
    getAdjacencyMap(
      { transition: step },
      {
        fromState,
        serializeState: (node) => (isNews(node) ? `${explored++}` : '0'),
        serializeEvent: ({ type }) => type,
        stopWhen: ({ snapshot }) => snapshot.status !== 'active',
        events: ({ snapshot, timers }) => [
          ...(typeof events === 'function' ? events(snapshot) : events),
          ...[...timers.keys()].map((id) => ({ type: 'model.timer', id })),
        ],
      },
    );
  }
}
