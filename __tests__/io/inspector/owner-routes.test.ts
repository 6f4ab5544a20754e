import { afterEach, expect, test } from '@jest/globals';

import { ownerProblems } from '../../../actors/inspector/pipeline/owner-health.js';
import { ownerRoutes } from '../../../io/inspector/owner-routes.js';
import { startInspector } from '../../../io/inspector/server.js';
import { ask } from '../../support/inspector.js';
import { playing } from '../../support/story.js';

let inspector;
afterEach(() => inspector.close());

async function serve() {
  const simulation = playing();
  const { bridge } = simulation;
  const locks = { bridge: { reason: 'A real car', admitsOwnerEvents: true } };
  const options = { listen: '127.0.0.1:0', title: 'Test', systems: { bridge }, locks };
  inspector = await startInspector(options, ownerRoutes(bridge, true));
  return { ...simulation, api: (path, body) => ask(`${inspector.url}api/${path}`, { body }) };
}

test("on a locked car the owner changes the menu's settings, and they are saved", async () => {
  const { api, bridge } = await serve();
  const { json } = await api('settings', { autoplay: false, indicator_flashes: 7 });
  expect(json.find(({ key }) => key === 'indicator_flashes')).toEqual({
    key: 'indicator_flashes',
    description: expect.stringContaining('stalk'),
    value: 7,
    choices: [0, 3, 4, 5, 7],
  });
  expect(json.find(({ key }) => key === 'language').value).toBe('auto');
  expect(bridge.latest('store.changed').state.settings).toEqual({
    autoplay: false,
    indicator_flashes: 7,
  });
});

test('a wrong setting is refused by name, and none of its company is taken', async () => {
  const { api, bridge } = await serve();
  for (const [body, cause] of [
    [{ autoplay: false, indicator_flashes: 99 }, 'indicator_flashes cannot be 99'],
    [{ autoplay: null }, 'autoplay cannot be null'],
    [{ constructor: 1 }, 'no setting "constructor"'],
    [[], 'Send an object'],
  ]) {
    const { status, json } = await api('settings', body);
    expect([status, json.error]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect(bridge.latest('car.settings').settings.autoplay).toBe(true);
});

test('health names each fault with its remedy', async () => {
  const { bridge, car, clock } = await serve();
  expect(ownerProblems(bridge)).toEqual([]);
  car.bus.say('18 FF 02 00');
  clock.advance(500);
  car.bus.adapter.unplug();
  bridge.send({ type: 'speaker.silence', cause: 'the card is busy; stop the other player' });
  bridge.crash('menu');

  expect(ownerProblems(bridge)).toEqual([
    { fault: expect.stringMatching(/adapter is not open.*unplugged/), remedy: expect.any(String) },
    { fault: 'The music cannot be heard: the card is busy', remedy: 'stop the other player' },
    { fault: expect.stringContaining('own CD changer'), remedy: expect.stringContaining('unplug') },
    { fault: expect.stringContaining('menu has crashed'), remedy: expect.any(String) },
  ]);
});
