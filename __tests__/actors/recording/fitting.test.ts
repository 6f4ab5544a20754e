import { describe, expect, test } from '@jest/globals';
import { assign, createMachine } from 'xstate';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { fitCheckpoint } from '../../../actors/recording/pipeline/fit-checkpoint.js';
import { migrate } from '../../../actors/recording/pipeline/migrate.js';

const OLD = {
  id: 'fan',
  context: { speed: 0, counters: { starts: 0 }, history: [] },
  initial: 'off',
  states: {
    off: {
      on: {
        start: {
          target: 'on',
          actions: assign({ speed: 3, counters: { starts: 1 }, history: [3] }),
        },
      },
    },
    on: { initial: 'turning', states: { turning: {} }, after: { 5000: 'off' } },
  },
};

const subsystemOf = (config) => ({
  name: 'house',
  actors: [{ id: 'fan', machine: createMachine(config) }],
  retained: ['weather'],
});

/** The fan was started at 0 s, and the checkpoint taken at 2 s. */
function checkpoint() {
  const system = new ActorSystem(new VirtualClock());
  system.add(subsystemOf(OLD));
  system.send({ type: 'weather', celsius: 31 });
  system.send({ type: 'start' });
  system.clock.advance(2_000);
  return system.checkpoint();
}

function resume(changes, migrations = []) {
  const subsystems = [subsystemOf({ ...OLD, ...changes })];
  const cast = { subsystems, changed: ['fan'], isSameBuild: false };
  const warnings = [];
  const old = migrate({ checkpoint: checkpoint() }, migrations).checkpoint;
  const system = new ActorSystem(new VirtualClock(old.time));
  system.restore(
    subsystems,
    fitCheckpoint(old, cast, (warning) => warnings.push(warning)),
  );
  const at = (time) => {
    system.clock.advanceTo(time);
    return system.actor('fan').ref.getSnapshot();
  };
  return { at, warnings, system };
}

describe('an old checkpoint', () => {
  test('keeps its fields, and gets defaults for new ones and for those of another kind', () => {
    const context = { speed: 0, volts: 12, counters: { starts: 0, stalls: 0 }, history: 0 };
    const { at, warnings } = resume({ context });
    expect(at(2_000).context).toEqual({ ...context, speed: 3, counters: { starts: 1, stalls: 0 } });
    expect(warnings).toEqual([]);
  });

  test('keeps a state that has moved, with its timer, and a new region knows the facts', () => {
    const { at, warnings } = resume({
      type: 'parallel',
      initial: undefined,
      context: { celsius: null },
      states: {
        motor: { initial: 'off', states: OLD.states },
        air: {
          initial: 'unknown',
          on: { weather: { target: '.known', actions: assign(({ event }) => event) } },
          states: { unknown: {}, known: {} },
        },
      },
    });
    expect(at(4_999).value).toEqual({ motor: { on: 'turning' }, air: 'known' });
    expect(at(5_000).value.motor).toBe('off');
    expect(at(5_000).context).toMatchObject({ speed: 3, celsius: 31 });
    expect(warnings).toEqual([]);
  });

  test('stays in the parent of a state that has gone, warns, and starts the new timers', () => {
    const on = { initial: 'starting', states: { starting: { after: { 300: 'fast' } }, fast: {} } };
    const { at, warnings } = resume({ states: { ...OLD.states, on } });
    expect([at(2_299).value, at(2_300).value, at(9_000).value]).toEqual([
      { on: 'starting' },
      { on: 'fast' },
      { on: 'fast' },
    ]);
    expect(warnings).toEqual([
      'The recorded state of fan (on.turning) no longer exists; it carries on in on.starting',
    ]);
  });

  test('follows migrations of states, fields and retained events', () => {
    const { at, warnings, system } = resume(
      { context: { rpm: 0 }, states: { off: {}, running: { after: { 5000: 'off' } } } },
      [
        { actor: 'fan', states: { on: 'running' }, context: ({ speed }) => ({ rpm: speed * 400 }) },
        { event: 'weather', to: ({ type, celsius }) => ({ type, kelvin: celsius + 273 }) },
      ],
    );
    expect([at(4_999).value, at(4_999).context]).toEqual(['running', { rpm: 1_200 }]);
    expect(at(5_000).value).toBe('off');
    expect(system.latest('weather')).toEqual({ type: 'weather', kelvin: 304 });
    expect(warnings).toEqual([]);
  });
});

test('an old input follows the migrations of its event', () => {
  const entry = { time: 1, input: { kind: 'event', event: { type: 'old' }, source: 'port' } };
  expect(migrate(entry, [{ event: 'old', to: () => ({ type: 'new' }) }])).toEqual({
    time: 1,
    input: { kind: 'event', event: { type: 'new' }, source: 'port' },
  });
});
