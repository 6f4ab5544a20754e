import { describe, expect, jest, test } from '@jest/globals';
import { Subject } from 'rxjs';
import { assign, createMachine, emit, fromCallback, raise, sendTo } from 'xstate';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { defineActor } from '../../../actors/kernel/subsystem.js';
import { MAX_HELD_EVENTS } from '../../../actors/kernel/supervised-actor.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';

const fail = (message) => () => {
  throw new Error(message);
};

const kettle = createMachine({
  id: 'kettle',
  context: { cups: 0, volts: null },
  initial: 'cold',
  on: {
    fill: { actions: assign({ cups: ({ context }) => context.cups + 1 }) },
    power: [
      { guard: ({ context }) => context.cups === 13, actions: fail('too full') },
      { actions: assign({ volts: ({ event }) => event.volts }) },
    ],
    drop: {
      target: '.cold',
      actions: [assign({ cups: 0 }), emit({ type: 'spilt' }), fail('dropped')],
    },
  },
  states: {
    cold: { on: { press: 'heating' } },
    heating: {
      on: { press: { target: 'heating', reenter: true } },
      after: {
        1000: [
          { guard: ({ context }) => context.cups === 0, actions: fail('boiled dry') },
          { target: 'hot' },
        ],
      },
    },
    hot: { entry: emit({ type: 'whistle' }) },
  },
});

function running(machine = kettle) {
  const clock = new VirtualClock();
  const system = new ActorSystem(clock);
  const subsystem = { name: 'kitchen', actors: [defineActor('it', machine)], retained: ['power'] };
  system.add(subsystem);
  const emitted = [];
  system.bus.traffic.subscribe(({ event, source }) => {
    if (source === 'it' && event.type !== 'supervisor.crashed') {
      emitted.push(`${event.type} at ${clock.now()}`);
    }
  });
  const send = (...types) => types.forEach((type) => system.send({ type }));
  const now = () => {
    const { value, context } = system.actor('it').ref.getSnapshot();
    return { value, ...context };
  };
  return { clock, system, subsystem, emitted, send, now };
}

describe('a crashed actor', () => {
  test('comes back with its last good state and timers, and nothing of the step that failed', () => {
    const { clock, emitted, send, now } = running();
    send('fill', 'fill', 'press');
    clock.advance(400);

    send('drop');
    clock.advance(10);

    expect(now()).toMatchObject({ value: 'heating', cups: 2 });
    clock.advance(1_000);
    expect(emitted).toEqual(['whistle at 1000']);
  });

  test.each([
    [997, 'whistle at 2005'],
    [1_002, 'whistle at 1005'],
  ])('takes its timer and a press at %d ms in the order that they came', (pressAt, whistle) => {
    const { clock, system, emitted, send } = running();
    send('fill', 'press');
    clock.advance(995);
    system.crash('it');
    clock.advanceTo(pressAt);

    send('press');
    clock.advance(2_000);

    expect(emitted).toEqual([whistle]);
  });

  test('starts afresh with the facts if it crashes again at once', () => {
    const { clock, system, send, now } = running();
    system.send({ type: 'power', volts: 230 });
    send('fill', 'press');

    for (const wait of [10, 20]) {
      system.crash('it');
      clock.advance(wait);
    }

    expect(now()).toEqual({ value: 'cold', cups: 0, volts: 230 });
    expect(clock.pending).toBe(1);
  });

  test('keeps its state through crashes that are seconds apart, unless the error repeats', () => {
    const { clock, system, send, now } = running();
    send('fill');
    const cupsAfter = (crash) => {
      crash();
      clock.advance(2_000);
      return now().cups;
    };
    const [force, drop] = [() => system.crash('it'), () => send('drop')];

    expect([force, force, drop, drop].map(cupsAfter)).toEqual([1, 1, 1, 0]);
  });

  test('is not left waiting for the timer that killed it', () => {
    const { clock, system, send, now } = running();
    send('press');

    clock.advance(1_100);

    expect([now().value, system.actor('it').crashes]).toEqual(['cold', 2]);
  });

  test('is not left ignorant of the fact that killed it', () => {
    const { clock, system, send, now } = running();
    send(...Array(13).fill('fill'));

    system.send({ type: 'power', volts: 110 });
    clock.advance(100);

    expect(now()).toMatchObject({ cups: 0, volts: 110 });
  });

  test('learns a fact that a flood pushed out of its held events', () => {
    const { clock, system, send, now } = running();
    system.crash('it');
    system.send({ type: 'power', volts: 110 });

    send(...Array(MAX_HELD_EVENTS).fill('fill'));
    clock.advance(10);

    expect(now()).toMatchObject({ cups: MAX_HELD_EVENTS, volts: 110 });
    expect(system.counters.droppedHeldEvents).toBe(1);
  });

  test('is carried by a checkpoint while it is down', () => {
    const first = running();
    first.send('fill', 'press', 'drop', 'fill');
    const checkpoint = JSON.parse(JSON.stringify(first.system.checkpoint()));
    const clock = new VirtualClock();
    const system = new ActorSystem(clock);

    system.restore([first.subsystem], checkpoint);

    expect(system.actor('it').ref).toBeUndefined();
    clock.advance(1_000);
    expect(system.snapshot('it', kettle)).toMatchObject({ value: 'hot', context: { cups: 2 } });
  });

  test('comes back with a circular context', () => {
    const ring = {};
    ring.next = ring;
    const { clock, system, now } = running(createMachine({ context: { ring } }));

    system.crash('it');
    clock.advance(10);

    expect(now().ring.next).toBe(ring);
  });

  test('stops what it had invoked, and starts it anew', () => {
    const log = [];
    const src = fromCallback(() => (log.push('start'), () => log.push('stop')));
    const { clock, send } = running(
      createMachine({ invoke: { src }, on: { drop: { actions: fail('dropped') } } }),
    );

    send('drop');
    clock.advance(10);

    expect(log).toEqual(['start', 'stop', 'start']);
  });
});

describe('a chart that loops', () => {
  const chart = (states) =>
    createMachine({ initial: 'calm', states: { calm: { on: { press: 'tick' } }, ...states } });
  const again = { type: 'again' };
  const spinning = { tick: { always: 'tock' }, tock: { always: 'tick' } };

  test.each([
    ['always', chart(spinning)],
    ['raise', chart({ tick: { entry: raise(again), on: { again: { actions: raise(again) } } } })],
    ['after: 0', chart({ tick: { after: { 0: 'tock' } }, tock: { after: { 0: 'tick' } } })],
    [
      'sending to itself',
      chart({
        tick: {
          entry: sendTo(({ self }) => self, again),
          on: { again: { actions: sendTo(({ self }) => self, again) } },
        },
      }),
    ],
    [
      'a child',
      chart({ tick: { invoke: { src: createMachine({ initial: 'tick', states: spinning }) } } }),
    ],
  ])('by %s is an ordinary crash', (_, machine) => {
    const { clock, system, send } = running(machine);

    send('press');
    clock.advance(100);

    expect(system.actor('it').lastError).toContain('its chart loops');
    expect(system.actor('it').ref.getSnapshot().status).toBe('active');
  });

  test('from its very start is retried ever more slowly', () => {
    const { clock, system } = running(createMachine({ initial: 'tick', states: spinning }));

    clock.advance(75);

    expect(system.actor('it')).toMatchObject({ crashes: 4, ref: undefined });
  });

  test('through another actor, by timers with no delay, is a crash too', () => {
    const player = (hears, says) =>
      createMachine({
        initial: 'waiting',
        states: {
          waiting: { on: { [hears]: 'hitting' } },
          hitting: { after: { 0: { target: 'waiting', actions: emit({ type: says }) } } },
        },
      });
    const { clock, system, send } = running(player('ping', 'pong'));
    system.add({ name: 'table', actors: [defineActor('other', player('pong', 'ping'))] });

    send('ping');
    clock.advance(5);

    expect(system.counters.crashes).toBe(1);
  });

  test('is not one that is merely busy', () => {
    const busy = chart({ tick: { after: { 0: 'calm' } } });
    const { clock, system, send } = running(busy);

    for (let count = 0; count < 11_000; count++) {
      send('press');
      clock.advance(0);
    }

    expect(system.counters.crashes).toBe(0);
  });
});

test('an actor hears the port of the same name, and never itself', () => {
  const echo = createMachine({
    context: { heard: 0 },
    on: {
      hello: {
        actions: [assign({ heard: ({ context }) => context.heard + 1 }), emit({ type: 'hello' })],
      },
    },
  });
  const { system, now } = running(echo);
  const events = new Subject();
  system.connect('it', { events, commands: {}, close: jest.fn() });

  events.next({ type: 'hello' });

  expect(now().heard).toBe(1);
});

test('a fresh actor is not told the facts that it stated itself, nor after a checkpoint', () => {
  const meter = createMachine({
    context: { volts: null },
    on: {
      measure: { actions: emit({ type: 'power', volts: 12 }) },
      power: { actions: assign({ volts: ({ event }) => event.volts }) },
    },
  });
  const first = running(meter);
  first.send('measure');
  const copy = new ActorSystem(first.clock);
  copy.restore([first.subsystem], JSON.parse(JSON.stringify(first.system.checkpoint())));

  for (const system of [first.system, copy]) {
    for (const wait of [10, 20]) {
      system.crash('it');
      first.clock.advance(wait);
    }
    expect(system.snapshot('it', meter).context.volts).toBeNull();
  }
});
