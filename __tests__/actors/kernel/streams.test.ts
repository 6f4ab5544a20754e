import { expect, jest, test } from '@jest/globals';
import { filter, Subject } from 'rxjs';
import { createMachine, emit } from 'xstate';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { defineActor } from '../../../actors/kernel/subsystem.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';

const stage = (hears, says) =>
  createMachine({
    id: says,
    initial: 'waiting',
    on: {
      [hears]: { target: '.working', actions: emit(({ event }) => ({ ...event, type: says })) },
    },
    states: { waiting: {}, working: { after: { 100: 'waiting' } } },
  });
const [mill, oven] = [stage('grain', 'flour'), stage('flour', 'bread')];

function bakery(feed?) {
  const clock = new VirtualClock();
  const system = new ActorSystem(clock);
  const field = new Subject();
  system.connect('field', { events: field, commands: {}, close: jest.fn() });
  system.add({
    name: 'bakery',
    actors: [defineActor('mill', mill), defineActor('oven', oven)],
    feed,
  });
  return { clock, system, harvest: (sack) => field.next({ type: 'grain', sack }) };
}

function collect(stream, pick) {
  const values = [];
  stream.subscribe((value) => values.push(pick(value)));
  return values;
}

test("an actor's input, output and snapshots are streams that outlast a crash", () => {
  const { clock, system, harvest } = bakery();
  const { input, output, snapshots } = system.observe('oven', oven);
  const [taken, made] = [input, output].map((stream) => collect(stream, (event) => event));
  const states = collect(snapshots, ({ value }) => value);

  harvest(1);
  clock.advance(100);
  system.crash('oven');
  harvest(2);
  clock.advance(10);

  expect(taken).toEqual([1, 2].map((sack) => ({ type: 'flour', sack })));
  expect(made).toEqual([1, 2].map((sack) => ({ type: 'bread', sack })));
  expect(states).toEqual(['waiting', 'working', 'waiting', 'waiting', 'working']);
});

test('streams of the wrong machine are refused', () => {
  expect(() => bakery().system.observe('oven', mill)).toThrow('"oven" runs bread, not flour');
});

test('a feed alone decides what passes between its stages, and sent events still arrive', () => {
  const { system, harvest } = bakery(({ port, through }) =>
    port('field', 'grain').pipe(
      through('mill', mill),
      filter(({ sack }) => sack !== 2),
      through('oven', oven),
    ),
  );
  const [flour, bread] = ['flour', 'bread'].map((type) =>
    collect(system.bus.stream(type), ({ sack }) => sack),
  );

  [1, 2, 3].forEach(harvest);
  system.send({ type: 'grain', sack: 4 });
  system.send({ type: 'flour', sack: 5 });

  expect(flour).toEqual([1, 2, 3, 4, 5]);
  expect(bread).toEqual([1, 3, 4, 5]);
});
