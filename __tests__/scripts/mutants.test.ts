import { expect, test } from '@jest/globals';

import { mutantsOf, planted } from '../../scripts/mutate/mutants.js';

const faultsIn = (text) => mutantsOf('sample.ts', text).map((mutant) => planted(text, mutant));

test('a condition, its operators and a statement are each changed in turn', () => {
  expect(faultsIn('if (!a && b >= 1) go();')).toEqual([
    'if (false) go();',
    'if (!a || b >= 1) go();',
    'if (a && b >= 1) go();',
    'if (!a && b > 1) go();',
    'if (!a && b >= 1) ;',
  ]);
});

test("a chart loses its guards and actions, but keeps its setup's", () => {
  const chart = (transition) =>
    `const it = setup({ actions: {} }).createMachine({ on: { go: { ${transition} } } })`;

  expect(faultsIn(chart("guard: 'may', actions: 'do'"))).toEqual([
    chart("guard: () => true, actions: 'do'"),
    chart("guard: 'may', actions: []"),
  ]);
});
