import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { SoundCard } from '../../../io/kernel/sound-card.js';

const USERS = ['call', 'video', 'music'];
const settled = () => new Promise(setImmediate);

test('whatever is claimed and withdrawn, one user has the card, and in the end the foremost', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.constantFrom(...USERS), fc.boolean())), async (steps) => {
      const card = new SoundCard();
      const claims = new Map();
      const holders = [];
      let most = 0;
      for (const [user, waits] of steps) {
        const use = async (letGo) => {
          most = Math.max(most, holders.push(user));
          await new Promise((resolve) => letGo.addEventListener('abort', resolve));
          holders.pop();
        };
        claims.get(user)?.();
        if (!claims.delete(user)) claims.set(user, card.claim(user, use));
        if (waits) await settled();
      }
      await settled();
      expect(most).toBeLessThanOrEqual(1);
      expect(holders).toEqual(USERS.filter((user) => claims.has(user)).slice(0, 1));
    }),
  ));

test('a user that fails gives the card up', async () => {
  const card = new SoundCard();
  card.claim('call', () => Promise.reject(new Error('no such device')));
  const next = new Promise((resolve) => card.claim('music', async () => resolve('music')));
  expect(await next).toBe('music');
});
