import { afterEach, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { startInspector } from '../../../io/inspector/server.js';
import { simulationControls } from '../../../io/inspector/simulation-controls.js';
import { PacedClock } from '../../../sim/kernel/paced-clock.js';
import { ask, lampMachine } from '../../support/inspector.js';

let inspector;
afterEach(() => inspector.close());

/** Two lamps that were lit at the same time, and so burn out at the same time. */
async function serve() {
  const leader = new VirtualClock();
  const clock = new PacedClock(leader);
  const systems = { world: new ActorSystem(clock), bridge: new ActorSystem(clock) };
  for (const system of Object.values(systems)) {
    system.add({ name: 'house', actors: [{ id: 'lamp', machine: lampMachine }] });
    system.send({ type: 'lamp.on' });
  }
  const { bridge, world } = systems;
  inspector = await startInspector(
    { listen: '127.0.0.1:0', title: 'Test', systems: { bridge, world } },
    simulationControls({ clock, car: 'mini', cars: { mini: 'Mini' } }),
  );
  const post = (path, body) => ask(`${inspector.url}api/${path}`, { body });
  const lights = () =>
    [world, bridge].map((each) => each.snapshot('lamp', lampMachine).value.light);
  return { leader, bridge, post, lights };
}

test('a step is one turn, of any system or of the one that is named', async () => {
  const { post, lights, bridge } = await serve();
  expect((await post('simulation', { step: true })).json).toMatchObject({
    paused: true,
    time: 2_000,
  });
  expect(lights()).toEqual(['off', 'on']);
  await post('simulation', { step: true });
  expect(lights()).toEqual(['off', 'off']);

  await post('actors/world.lamp/events', { type: 'lamp.on' });
  bridge.send({ type: 'lamp.on' });
  await post('simulation', { step: 'bridge' });
  expect(lights()).toEqual(['off', 'off']);
});

test('a state stops time as it is entered, and again the next time', async () => {
  const { post, lights, leader } = await serve();
  const breakpoint = { actor: 'world.lamp', state: 'light.off' };
  await post('breakpoints', [breakpoint]);
  leader.advance(10_000);
  expect(lights()).toEqual(['off', 'on']);
  expect((await post('simulation', {})).json).toMatchObject({ time: 2_000, hit: { breakpoint } });

  await post('actors/world.lamp/events', { type: 'lamp.on' });
  expect((await post('simulation', { paused: false })).json.hit).toBeUndefined();
  leader.advance(10_000);
  expect((await post('simulation', {})).json).toMatchObject({ time: 4_000, paused: true });
});

test('an event stops time, whether it goes on the bus or to one actor', async () => {
  const { post, bridge } = await serve();
  await post('breakpoints', [{ event: 'lamp.r*' }]);
  bridge.send({ type: 'lamp.off' });
  expect((await post('simulation', {})).json.paused).toBe(false);
  bridge.send({ type: 'lamp.rate', watts: 5 });
  expect((await post('simulation', {})).json.paused).toBe(true);
  await post('simulation', { paused: false });
  bridge.sendTo('lamp', { type: 'lamp.rate', watts: 6 });
  expect((await post('simulation', {})).json.paused).toBe(true);
});

test('what cannot be done is refused with its cause, and changes nothing', async () => {
  const { post } = await serve();
  for (const [path, body, cause] of [
    ['simulation', { paused: true, speed: 0 }, '0.01 to 10'],
    ['simulation', { step: 'moon' }, 'choose from bridge, world'],
    ['simulation', { paused: true, car: 'constructor' }, 'choose from mini'],
    ['breakpoints', { event: 'lamp.on' }, 'an array'],
    ['breakpoints', [{ event: 'lamp.of' }], 'listens for "lamp.of"'],
    ['breakpoints', [{ actor: 'torch', state: 'on' }], 'no actor named "torch"'],
    ['breakpoints', [{ actor: 'lamp', state: 'on' }], 'it has light, light.off, light.on'],
    ['breakpoints', Array(17).fill({ event: 'lamp.on' }), '16 breakpoints at most'],
  ]) {
    const { status, json } = await post(path, body);
    expect([status, json.error]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect((await post('simulation', {})).json).toMatchObject({ paused: false, speed: 1 });
  expect((await post('breakpoints')).json).toEqual([]);
});
