import { expect, test } from '@jest/globals';

import { LogLimiter } from '../../../actors/appliance/pipeline/log-limiter.js';
import { notice } from '../../../machines/kernel/events.js';

test('a repeated problem is logged once, and counted in the next window', () => {
  const limiter = new LogLimiter();
  const logged = [0, 1_000, 2_000, 600_000].flatMap((time) =>
    limiter.admit(notice('warn', 'No adapter'), time),
  );

  expect(logged.map(({ message }) => message)).toEqual([
    'No adapter',
    expect.stringMatching(/^2 repeated/),
    'No adapter',
  ]);
});

test('chatter is cut off, and cannot hide a problem', () => {
  const limiter = new LogLimiter();
  const logged = Array.from({ length: 500 }, () =>
    limiter.admit(notice('info', 'Next track'), 0),
  ).flat();

  expect([logged.length, limiter.suppressed]).toEqual([200, 300]);
  expect(limiter.admit(notice('error', 'Crashed'), 0)).toHaveLength(1);
});
