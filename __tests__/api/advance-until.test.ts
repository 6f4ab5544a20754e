import { expect, test } from '@jest/globals';

import { createSimulatedPlayer } from '../../api/sim.js';
import { simulatedBridge, VirtualClock } from '../../api/testing.js';
import { SAMPLE_FILES } from '../../sim/video/library.js';

test('time stops at the moment when the condition holds, and not at all if it does already', () => {
  const clock = new VirtualClock();
  const rung = [];
  for (const time of [10, 20, 30]) clock.setTimeout(() => rung.push(time), time);

  clock.advanceUntil(() => rung.length === 2);
  clock.advanceUntil(() => true);

  expect([clock.now(), rung]).toEqual([20, [10, 20]]);
});

test('a state is named as XState matches it, and its actor need not exist yet', () => {
  const { bridge, car, phone, clock } = simulatedBridge({ strict: true });
  const actor = `a2dpSink:${phone.address}`;
  car.ignition('on');
  car.radio.select('changer');

  clock.advanceUntil({ actor, state: 'connected' });
  expect(bridge.actor(actor).state).toEqual({ connected: 'suspended' });
  clock.advanceUntil({ actor, state: 'connected.started' });
  expect(bridge.actor(actor).state).toEqual({ connected: 'started' });
});

test('a state that never comes fails with where the actor is, and the last transitions', () => {
  const { car, clock } = simulatedBridge({ strict: true });
  car.ignition('on');
  const wait = (actor) => () => clock.advanceUntil({ actor, state: 'incoming' }, 5_000);

  expect(wait('call')).toThrow(
    /^call did not reach incoming in 5000 ms of virtual time: it is in idle\.\n.*call: unavailable -> idle \(hfp\.calls\)\nThe last transitions:\n/s,
  );
  expect(clock.now()).toBe(5_000);
  expect(wait('clal')).toThrow('there is no such actor (did you mean "call"?)');
});

test('a promise gives its result or its error, or fails with the last transitions', async () => {
  const clock = new VirtualClock();
  const player = createSimulatedPlayer(clock);
  const [path] = Object.keys(SAMPLE_FILES);
  player.open();

  await expect(clock.advanceUntil(player.playFile('missing.mp4'))).rejects.toThrow('missing.mp4');
  await clock.advanceUntil(player.playFile(path));
  expect(player.status).toBe('playing');
  expect(await clock.advanceUntil(player.mediaInfo(path))).toHaveProperty('durationMs');
  await expect(clock.advanceUntil(player.untilEnd(), 100)).rejects.toThrow(
    /still pending after 100 ms.*videoEngine: .*loading -> /s,
  );
});

test.each([
  [undefined, 'takes { actor, state }'],
  ['idle', 'takes { actor, state }'],
  [async () => false, 'pass the promise itself'],
])('%p is no goal', (goal, complaint) => {
  expect(() => new VirtualClock().advanceUntil(goal)).toThrow(complaint);
});
