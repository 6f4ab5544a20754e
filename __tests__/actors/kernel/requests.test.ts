import { expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { Requests } from '../../../actors/kernel/requests.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';

function clientOf(system = new ActorSystem(new VirtualClock())) {
  const requests = new Requests(system, (event) => event.answers);
  const ids = [];
  const ask = (limitMs = 1_000) =>
    requests.ask({
      send({ id, failAfter }) {
        ids.push(id);
        failAfter(limitMs, () => new Error('too late'));
      },
      onReply: ({ value }) => value,
    });
  return { system, clock: system.clock, requests, ids, ask };
}

test('each request gets its own reply, in any order and whichever client made it', async () => {
  const { system, clock, ids, ask } = clientOf();
  const other = clientOf(system);
  const answers = Promise.all([ask(), ask(), other.ask()]);

  system.send({ type: 'reply', value: 'to nobody' });
  system.send({ type: 'reply', answers: other.ids[0], value: 'third' });
  system.send({ type: 'reply', answers: ids[1], value: 'second' });
  system.send({ type: 'reply', answers: ids[0], value: 'first' });

  expect(await answers).toEqual(['first', 'second', 'third']);
  expect(clock.pending).toBe(0);
});

test('a request fails at its limit, and closing ends the rest and sends no more', async () => {
  const { clock, requests, ids, ask } = clientOf();
  const [hasty, patient] = [ask(10), ask()];

  clock.advance(10);
  await expect(hasty).rejects.toThrow('too late');
  requests.close();

  expect([await patient, await ask()]).toEqual([undefined, undefined]);
  expect([ids.length, clock.pending]).toEqual([2, 0]);
});
