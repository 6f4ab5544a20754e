import { expect, test } from '@jest/globals';

import { SequencePlotter } from '../../../actors/wifi/pipeline/sequence-plotter.js';
import { Flag, withFlag } from '../../../protocols/wifi/mac-header.js';
import { connected, numbered, replay, upTo, wait } from '../../support/wifi-captures.js';

const { link, start } = connected();
const send = (...sequences) => sequences.map((sequence) => link.data(numbered(0), { sequence }));

function plotOf(script, maxPoints = 100) {
  const plotter = new SequencePlotter('link', 0, { maxPoints, keepsStart: true });
  replay([start, script], { watchWindow: (step) => plotter.add(step) });
  return plotter.toPlot().points;
}

test('a plot has holes, retries and releases, and goes on past the wrap', () => {
  const points = plotOf([
    link.agree({ start: 4094 }),
    [send(4094, 4095, 1), link.blockAck([4094, 0, 1], { start: 4094 })],
    [wait(10), withFlag(send(4095)[0], Flag.retry), link.ack()],
    [send(3), wait(60), send(2)],
  ]);
  const inWords = ({ index, kind, isRetry, time, until, releasedBy }) =>
    [index, kind, isRetry && 'retry', until && Math.floor(until - time), releasedBy]
      .filter(Boolean)
      .join(' ');

  expect(points.map(inWords)).toEqual([
    '4094 passed',
    '4095 hole 10',
    '4096 unseen',
    '4097 held 10 filled',
    '4095 passed retry',
    '4098 hole 50',
    '4099 held 50 timeout',
    '4098 behind-window',
  ]);
});

test('a long plot thins out the frames in order, and keeps an early stall', () => {
  const points = plotOf([link.agree(), send(1, 0), send(...upTo(1000).slice(2))], 40);

  expect(points.length).toBeLessThanOrEqual(40);
  expect(points.slice(0, 2)).toMatchObject([{ kind: 'hole' }, { kind: 'held' }]);
  expect(points.at(-1).index).toBeGreaterThan(900);
});
