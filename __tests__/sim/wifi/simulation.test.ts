import { expect, test } from '@jest/globals';

import { simulatedBridge } from '../../../sim/simulated-bridge.js';

function running() {
  const { clock, world, wifi } = simulatedBridge();
  const onBus = [];
  world.bus.traffic.subscribe(({ event }) => onBus.push(event));
  const view = () => world.actor('wifi-view').ref.getSnapshot().context;
  return { clock, world, wifi, onBus, view };
}

test('the station joins by itself, and the cockpit sees its window at work', () => {
  const { clock, world, wifi, onBus, view } = running();
  world.send({ type: 'air.set', reordering: 0.5 });
  clock.advance(5_000);

  expect(wifi.station.port).toBe('open');
  expect(view().delivered).toBeGreaterThan(24);
  expect(view().steps.map(({ what }) => what)).toEqual(expect.arrayContaining(['held', 'filled']));
  expect(onBus.filter(({ type }) => type.startsWith('traffic')).length).toBeLessThan(8);
});

test.each(['station', 'accessPoint'])(
  'a failure in the receive path of the %s mends itself',
  (side) => {
    const { clock, world, wifi, onBus } = running();
    clock.advance(2_000);
    const actors = world.actors().length;
    wifi[side].radio.receiver.receive = () => {
      throw new Error('a bug');
    };
    wifi.station.ping('192.168.4.1', 0, 8);
    clock.advance(10_000);
    const { delivered } = wifi.station.radio.tally;
    clock.advance(2_000);

    expect(onBus.filter(({ level }) => level === 'error')).toMatchObject([
      { message: expect.stringContaining('failed, and restarts: a bug') },
    ]);
    expect(wifi.station.radio.tally.delivered).toBe(delivered + 16);
    expect(world.actors()).toHaveLength(actors);
  },
);
