import { expect, test } from '@jest/globals';

import { wiringFaults } from '../../scripts/generate/wiring-faults.js';

const party = (name, says = [], hears = []) => ({ kind: 'machine', name, says, hears });
const [button, bell] = [party('button', ['door.rang']), party('bell', [], ['door.*'])];
const rang = (changes) => ({
  type: 'door.rang',
  emitters: [button],
  listeners: [bell],
  ...changes,
});

test.each([
  ['emitted and heard', rang(), []],
  ['public, with no listener', rang({ listeners: [], isPublic: true }), []],
  ['never heard', rang({ listeners: [] }), ['Nothing hears door.rang']],
  ['never emitted', rang({ emitters: [] }), ['Nothing emits door.rang']],
  [
    'a fact heard by its sender',
    rang({ listeners: [button], retained: {} }),
    ['its own door.rang'],
  ],
])('an event that is %s', (_, event, faults) => {
  expect(wiringFaults([event], [button, bell])).toEqual(faults.map(expect.stringContaining));
});

test('a misspelt name in a chart is a fault', () => {
  expect(wiringFaults([rang()], [party('dog', [], ['door.rnag'])])).toEqual([
    expect.stringContaining('dog names door.rnag'),
  ]);
});
