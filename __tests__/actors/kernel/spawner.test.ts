import { expect, test } from '@jest/globals';
import { assign, createMachine, emit } from 'xstate';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';

const breaks = () => {
  throw new Error('a bug');
};
const lamp = createMachine({
  id: 'lamp',
  context: { lit: 0 },
  initial: 'off',
  on: { break: { actions: assign(breaks) } },
  states: {
    off: { on: { switch: 'on' } },
    on: {
      entry: [
        assign({ lit: ({ context }) => context.lit + 1 }),
        emit({ type: 'lit' }),
        emit({ type: 'warm' }),
      ],
      on: { switch: 'off' },
      after: { 100: 'off' },
    },
  },
});

function scene() {
  const clock = new VirtualClock();
  const system = new ActorSystem(clock);
  const [failures, traffic] = [[], []];
  system.bus.traffic.subscribe((each) => traffic.push(each));
  const actors = system.spawner('room', (error) => failures.push(error.message));
  return { clock, system, actors, failures, traffic };
}

test('a step is over when send returns, inside a turn too, and the bus shows who sent it', () => {
  const { actors, traffic } = scene();
  const seen = [];
  const second = actors.spawn('second', lamp);
  const first = actors.spawn('first', lamp, undefined, ({ type }) => {
    if (type === 'lit') second.send({ type: 'switch' });
    seen.push(second.getSnapshot().value);
  });
  first.send({ type: 'switch' });

  expect(seen).toEqual(['on', 'on']);
  expect(traffic.map(({ source, event, target }) => [source, event.type, target])).toEqual([
    [undefined, 'switch', 'first'],
    ['first', 'lit', undefined],
    ['first', 'switch', 'second'],
    ['second', 'lit', undefined],
    ['second', 'warm', undefined],
    ['first', 'warm', undefined],
  ]);
});

test('what a listener sends back waits until the whole step has been heard', () => {
  const { actors } = scene();
  const seen = [];
  const actor = actors.spawn('lamp', lamp, undefined, ({ type }) => {
    if (type === 'lit') actor.send({ type: 'switch' });
    seen.push(actor.getSnapshot().value);
  });
  actor.send({ type: 'switch' });

  expect([...seen, actor.getSnapshot().value]).toEqual(['on', 'on', 'off']);
});

test('it hears only what is addressed to it, and no other actor or port hears it', () => {
  const { system, actors } = scene();
  const actor = actors.spawn('lamp', lamp);
  system.add({ name: 'hall', actors: [{ id: 'hall', machine: lamp }] });
  actor.send({ type: 'switch' });
  expect(system.snapshot('hall', lamp).value).toBe('off');

  system.send({ type: 'switch' });
  expect(actor.getSnapshot().value).toBe('on');
  system.sendTo('lamp', { type: 'switch' });
  expect(actor.getSnapshot().value).toBe('off');
  expect(system.checkpoint().actors.map(({ definition }) => definition)).toEqual(['hall']);
});

test.each([
  ['a forced crash', (system) => system.crash('lamp')],
  ['its own fault', (system) => system.sendTo('lamp', { type: 'break' })],
])('after %s it is back at once, with its state and timers', (_, kill) => {
  const { clock, system, actors, failures } = scene();
  const heard = [];
  const actor = actors.spawn('lamp', lamp, undefined, ({ type }) => heard.push(type));
  actor.send({ type: 'switch' });
  clock.advance(95);
  kill(system);

  expect(system.actor('lamp')).toMatchObject({ crashes: 1, supervised: true });
  expect(system.snapshot('lamp', lamp)).toMatchObject({ value: 'on', context: { lit: 1 } });
  clock.advance(5);
  expect([actor.getSnapshot().value, heard, failures]).toEqual(['off', ['lit', 'warm'], []]);
});

test('its owner is told of a second fault at once, and of a listener that throws', () => {
  const { actors, failures } = scene();
  const actor = actors.spawn('lamp', lamp);
  actor.send({ type: 'break' });
  expect(failures).toEqual([]);
  actor.send({ type: 'break' });
  expect(failures).toEqual(['a bug']);

  actors.spawn('other', lamp, undefined, breaks).send({ type: 'switch' });
  expect(failures).toHaveLength(3);
});

test('an id is taken until its actor stops, and a stopped spawner leaves nothing behind', () => {
  const { clock, system, actors } = scene();
  actors.spawn('lamp', lamp).send({ type: 'switch' });
  expect(() => actors.spawn('lamp', lamp)).toThrow('already an actor named "lamp"');

  actors.stopAll();
  const late = actors.spawn('lamp', lamp);
  late.send({ type: 'switch' });
  expect([system.actors(), clock.pending, late.getSnapshot().value]).toEqual([[], 0, 'off']);
});
