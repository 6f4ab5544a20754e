import { expect, test } from '@jest/globals';
import { createSimulatedPlayer } from 'dashbridge/sim';
import { VirtualClock } from 'dashbridge/testing';

test('a video plays from a seek to its end', async () => {
  const clock = new VirtualClock();
  const player = createSimulatedPlayer(clock, { 'holiday.mp4': 90_000 });
  const finished: string[] = [];
  player.on('video.finished', ({ path }) => finished.push(path));
  player.open();

  await clock.advanceUntil(player.playFile('holiday.mp4'));
  await clock.advanceUntil(player.seek(80_000));
  expect(player.currentTimeMs).toBe(80_000);
  await clock.advanceUntil(player.untilEnd());

  expect(finished).toEqual(['holiday.mp4']);
});
