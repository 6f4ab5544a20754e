import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';

import * as machines from '../../api/machines.js';

/** What the first release exported. Never regenerate it: only add to it. */
const released = JSON.parse(readFileSync('__tests__/fixtures/released-machines.json', 'utf8'));

const statesOf = (node) =>
  Object.values(node.states).flatMap((state) => [state.path.join('.'), ...statesOf(state)]);
const missing = (names, present) =>
  names.split(' ').filter((name) => name && !present.includes(name));

test.each(Object.entries(released))(
  '%s keeps its states and events',
  (name, { states, events }) => {
    expect(missing(states, statesOf(machines[name].root))).toEqual([]);
    expect(missing(events, machines[name].events)).toEqual([]);
  },
);
