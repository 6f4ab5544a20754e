import { describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { simulateCar } from '../../../sim/car/simulation.js';
import { startCli } from '../../support/cli.js';
import { playing } from '../../support/story.js';

/** A car whose changer answers pings at once, and requests after a delay. */
function withSlowChanger(delay) {
  const clock = new VirtualClock();
  const world = new ActorSystem(clock);
  const car = simulateCar({ config: parseConfig({}), world, bridge: { connect() {} }, seed: 1 });
  const answer = (after, hex) => clock.setTimeout(() => car.bus.send(fromHex(hex)), after);
  world.bus.register('ibus.ping', ({ dst }) => dst === 0x18 && answer(10, '18 04 68 02 00 76'));
  world.bus.register('ibus.changerRequest', () =>
    answer(delay, '18 0A 68 39 02 09 00 3F 00 01 01 77'),
  );
  car.ignition('on');
  car.radio.select('changer');
  clock.advance(1_000);
  return car;
}

test('the radio plays a changer that answers within 100 ms', () => {
  expect(withSlowChanger(80).radio).toMatchObject({
    source: 'changer',
    drops: 0,
    display: 'CD 1-01',
  });
});

test('the radio drops a changer that answers late', () => {
  expect(withSlowChanger(95).radio).toMatchObject({ source: 'tuner', drops: 1, hasChanger: false });
});

test('a changer that was dropped is stopped when the radio finds it again', () => {
  const { car, phone, clock } = playing();
  car.bus.adapter.unplug();
  clock.advance(10_000);
  car.bus.adapter.plugIn();
  clock.advance(2_000);

  expect(car.radio).toMatchObject({
    source: 'tuner',
    drops: 1,
    hasChanger: true,
    display: 'FM 101.3',
  });
  expect(phone.player.status).toBe('paused');
});

describe.each(['e46-cd53', 'e39-mid', 'e39-mk4', 'e38-mk2'])('the radio of the %s', (name) => {
  test('keeps the bridge through skips that each meet a collision', () => {
    const { car, phone, clock } = playing({ car: name });
    for (let skip = 0; skip < 24; skip++) {
      car.bus.adapter.collideNext();
      car.wheel.tap('next');
      clock.advance(400 + skip * 37);
    }

    expect([car.radio.drops, phone.player.trackNumber]).toEqual([0, 5]);
  });
});

test('the demo narrates a drive', async () => {
  const demo = startCli(['run', '--sim', '--listen', 'off']);
  await demo.printed(/Second Song/);

  expect(demo.output.stdout).toMatch(
    /key is turned[^]*CD changer[^]*\[First Song \][^]*"next" is pressed/,
  );
});
