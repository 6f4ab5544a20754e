import { expect, test } from '@jest/globals';

import { defineActor } from '../../../actors/kernel/subsystem.js';
import { startTour } from '../../../sim/car/demo.js';
import { simNarratorMachine } from '../../../sim/car/narrator.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';

function tour(car) {
  const simulation = simulatedBridge({ strict: true, car });
  const { world } = simulation;
  const lines = [];
  world.bus.register('system.notice', ({ message }) => lines.push(message));
  world.add({ name: 'simDemo', actors: [defineActor('car', simNarratorMachine)] });
  startTour(simulation);
  return { simulation, lines, ...simulation };
}

test('in a minute the demo shows music, a call, a video and Wi-Fi, in few lines', () => {
  const { simulation, clock, lines, video } = tour('e39-mk4');
  clock.advance(40_000);
  simulation.wifi.air.setConditions({ reordering: 0.15 });
  clock.advance(20_000);

  expect(lines.join('\n')).toMatch(
    /plays "First Song"[^]*plays "Second Song"[^]*rings: Home[^]*talks to Home[^]*call ends[^]*video "Alpine pass \d+" starts[^]*station joins.*\nFrame \d+ .* in order\nThe car is yours/,
  );
  expect(lines.filter((line) => line.startsWith('The display shows'))).toHaveLength(1);
  expect(lines.length).toBeLessThan(22);
  expect(video.screen.playing).toBe(true);
});

test('the driver makes way as soon as the user does something', () => {
  const { world, clock, lines, phone } = tour('e46-cd53');
  clock.advance(5_000);
  world.apply({
    kind: 'event',
    event: { type: 'sim.wheel', key: 'volumeUp' },
    source: 'inspector',
  });
  clock.advance(15_000);
  expect(lines.at(-1)).toMatch(/The car is yours/);
  expect([phone.player.trackNumber, phone.calls.phase]).toEqual([1, 'idle']);
});
