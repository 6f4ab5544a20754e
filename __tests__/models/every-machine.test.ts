import { readdirSync } from 'node:fs';

import { afterAll, describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../actors/kernel/actor-system.js';
import * as catalogue from '../../machines/catalogue.generated.js';
import { statesIn, statesOf, transitionsOf, untimedStates } from './chart.js';
import { describePath, explore, pathTo } from './explore.js';

/** MODELS=car/radio runs only the model files with that in their path. */
const only = process.env.MODELS ?? '';
const files = readdirSync('__tests__', { recursive: true }).filter(
  (file) => file.endsWith('.model.ts') && file.includes(only),
);
const models = [];
for (const file of files) models.push(...(await import(`../${file}`)).models);

const machines = Object.values(catalogue);
const covered = { states: 0, transitions: 0, steps: 0 };

afterAll(() => {
  const total = (count) => machines.reduce((sum, machine) => sum + count(machine), 0);
  process.stderr.write(
    `Model coverage: ${models.length} of ${machines.length} machines, ` +
      `${covered.states} of ${total((machine) => statesOf(machine).length)} states, ` +
      `${covered.transitions} of ${total((machine) => transitionsOf(machine).size)} transitions, ` +
      `in ${covered.steps} checked steps\n`,
  );
});

function checkStep(model, node) {
  const { from, event, snapshot, emitted } = node;
  const sent = (type) => emitted.filter((other) => other.type === type);
  try {
    if (event) model.check({ before: from.snapshot, event, after: snapshot, emitted, sent });
  } catch (error) {
    throw new Error(`${error.message}\n\nAfter ${describePath(node)}`, { cause: error });
  }
}

/** Drives a supervised actor down a path, and gives what could be seen of it. */
function runOnActor(machine, path) {
  let now = 0;
  const system = new ActorSystem({
    now: () => now,
    setTimeout: () => ({}),
    clearTimeout: () => undefined,
  });
  const seen = { emitted: [], state: undefined };
  system.bus.traffic.subscribe(({ event }) => seen.emitted.push(event.type));
  system.changes.subscribe(({ snapshot }) => (seen.state = snapshot?.value ?? seen.state));
  system.add({ name: 'model', actors: [{ id: 'subject', machine, input: path[0].input }] });
  for (const { event, byTimer, time } of path) {
    now = time;
    if (byTimer) system.apply({ kind: 'timer', actor: 'subject', eventType: event.type });
    else if (event) system.sendTo('subject', event);
  }
  return seen;
}

if (!only) {
  test('every machine has one model', () => {
    const ids = (list) => list.map(({ id }) => id).sort();
    expect(ids(models.map(({ machine }) => machine))).toEqual(ids(machines));
  });
}

describe.each(models.map((model) => [model.machine.id, model]))('%s', (_id, model) => {
  const { machine, rests } = model;

  test('reaches every state and takes every transition, as a running actor does', () => {
    const reached = new Set();
    const witnesses = new Map();
    explore(model, (node) => {
      covered.steps++;
      checkStep(model, node);
      for (const state of statesIn(node)) reached.add(state);
      for (const transition of node.transitions)
        if (!witnesses.has(transition)) witnesses.set(transition, node);
    });
    const [states, transitions] = [statesOf(machine), [...transitionsOf(machine)]];
    const unreached = states.filter((state) => !reached.has(state)).map(({ id }) => id);
    const untaken = transitions
      .filter(([transition]) => !witnesses.has(transition))
      .map(([, name]) => name);
    covered.states += states.length - unreached.length;
    covered.transitions += transitions.length - untaken.length;
    expect({ unreached, untaken }).toEqual({ unreached: [], untaken: [] });

    for (const node of new Set(witnesses.values())) {
      const path = pathTo(node);
      const emitted = path.flatMap((step) => step.emitted.map(({ type }) => type));
      expect(runOnActor(machine, path)).toEqual({ state: node.snapshot.value, emitted });
    }
  });

  test('has a way out of every state in which it waits', () => {
    const covers = (rest, state) => state === rest || state.startsWith(`${rest}.`);
    const untimed = untimedStates(machine);

    expect({
      stuck: untimed.filter((state) => !rests.some((rest) => covers(rest, state))),
      needless: rests.filter((rest) => !untimed.some((state) => covers(rest, state))),
    }).toEqual({ stuck: [], needless: [] });
  });
});
