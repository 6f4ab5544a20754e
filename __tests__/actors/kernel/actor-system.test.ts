import { describe, expect, jest, test } from '@jest/globals';
import { Subject } from 'rxjs';
import { assign, createMachine, emit } from 'xstate';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { defineActor, defineFamily } from '../../../actors/kernel/subsystem.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { actorTime } from '../../../machines/kernel/actor-time.js';

const lamp = createMachine({
  id: 'lamp',
  context: { power: null, litAt: null },
  initial: 'off',
  on: {
    power: { actions: assign({ power: ({ event }) => event.volts }) },
    surge: { actions: () => JSON.parse('{') },
    unscrew: '.gone',
  },
  states: {
    off: {
      on: { press: { target: 'on', actions: assign({ litAt: ({ self }) => actorTime(self) }) } },
    },
    on: { entry: emit({ type: 'lit' }), after: { 1000: 'off' } },
    gone: { type: 'final' },
  },
});
const house = {
  name: 'house',
  actors: [
    defineActor('hall', lamp),
    defineFamily('lamp', lamp, { key: 'room', startsOn: ['press'], limit: 2 }, {}),
  ],
  retained: ['power'],
};

function running() {
  const clock = new VirtualClock();
  const system = new ActorSystem(clock);
  system.add(house);
  const states = () =>
    Object.fromEntries(system.actors().map(({ id, ref }) => [id, ref?.getSnapshot().value]));
  return { clock, system, states };
}

describe('wiring', () => {
  test('a port drives actors, and gets its commands in a turn that ends before its answer begins', () => {
    const { system } = running();
    const events = new Subject();
    const order = [];
    system.connect('switch', {
      events,
      commands: { lit: () => events.next({ type: 'answer' }) },
      close: jest.fn(),
    });
    system.inputs.subscribe(({ input }) => order.push(`input ${input.event.type}`));
    system.bus.traffic.subscribe(({ event, source }) => order.push(`${source}: ${event.type}`));

    events.next({ type: 'press' });

    expect(order).toEqual([
      'input press',
      'switch: press',
      'hall: lit',
      'input answer',
      'switch: answer',
    ]);
  });

  test('a port that throws is reported, and harms nobody', () => {
    const { system, states } = running();
    const notices = [];
    system.bus.register('system.notice', ({ message }) => notices.push(message));
    system.connect('switch', {
      events: new Subject(),
      commands: { lit: () => JSON.parse('') },
      close: jest.fn(),
    });

    system.send({ type: 'press' });

    expect(notices).toEqual([expect.stringContaining("The switch port's lit failed")]);
    expect(states()).toEqual({ hall: 'on' });
  });

  test('a family has a member for each key, up to its limit, until a final state', () => {
    const { system, states } = running();
    for (const room of ['attic', 'cellar', 'shed']) system.send({ type: 'press', room });
    system.sendTo('lamp:attic', { type: 'unscrew' });

    expect(states()).toEqual({ hall: 'on', 'lamp:cellar': 'on' });
    expect(system.counters.refusedActors).toBe(1);
  });

  test('a second actor with the same id is refused', () => {
    expect(() => running().system.add(house)).toThrow('already an actor named "hall"');
  });

  test('stopping leaves no timer, and closes the ports', async () => {
    const { clock, system } = running();
    const close = jest.fn();
    system.connect('switch', { events: new Subject(), commands: {}, close });
    system.send({ type: 'press' });

    await system.stop();

    expect([clock.pending, system.actors(), close.mock.calls.length]).toEqual([0, [], 1]);
  });
});

describe('supervision', () => {
  test('a crashed actor comes back with the facts and what it missed, while its sibling carries on', () => {
    const { clock, system, states } = running();
    system.send({ type: 'power', volts: 12 });
    system.sendTo('hall', { type: 'surge' });
    system.send({ type: 'press', room: 'attic' });
    expect(states()).toEqual({
      hall: undefined,
      'supervisor:hall': 'backingOff',
      'lamp:attic': 'on',
    });

    clock.advance(10);

    expect(system.snapshot('hall', lamp).context).toEqual({ power: 12, litAt: 10 });
    expect(system.actor('hall')).toMatchObject({
      crashes: 1,
      lastError: expect.stringContaining('JSON'),
    });
  });

  test('the wait doubles up to 30 s, and is short again after a quiet minute', () => {
    const { clock, system } = running();
    const downtime = () => {
      const start = clock.now();
      system.crash('hall');
      while (!system.actor('hall').ref) clock.advance(10);
      return clock.now() - start;
    };

    const waits = Array.from({ length: 14 }, downtime);
    clock.advance(60_000);

    expect([...waits.slice(0, 3), ...waits.slice(-2), downtime()]).toEqual([
      10, 20, 40, 30_000, 30_000, 10,
    ]);
  });

  test('a press from long before the restart is dropped', () => {
    const { clock, system, states } = running();
    for (let count = 0; count < 6; count++) {
      clock.advance(1_000);
      system.crash('hall');
    }
    system.send({ type: 'press' });
    clock.advance(320);

    expect(states().hall).toBe('off');
  });

  test('an actor that cannot even start is retried, and throws nothing', () => {
    const { clock, system } = running();
    system.add({
      name: 'shed',
      actors: [defineActor('broken', createMachine({ context: () => JSON.parse('{') }))],
    });

    clock.advance(75);

    expect(system.actor('broken').crashes).toBe(4);
  });
});

test('a checkpoint carries states, facts and running timers to another system', () => {
  const first = running();
  first.system.send({ type: 'power', volts: 12 });
  first.system.send({ type: 'press', room: 'attic' });
  first.clock.advance(600);
  first.system.crash('hall');
  const checkpoint = JSON.parse(JSON.stringify(first.system.checkpoint()));

  const clock = new VirtualClock(checkpoint.time);
  const system = new ActorSystem(clock);
  system.restore([house], checkpoint);

  clock.advance(399);
  expect(system.snapshot('hall', lamp).context.power).toBe(12);
  expect(system.snapshot('lamp:attic', lamp).value).toBe('on');
  clock.advance(1);
  expect(system.snapshot('lamp:attic', lamp).value).toBe('off');
});
