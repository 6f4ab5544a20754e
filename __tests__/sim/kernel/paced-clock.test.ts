import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { WifiModule } from '../../../actors/module/client/wifi-module.js';
import { PacedClock } from '../../../sim/kernel/paced-clock.js';
import { simulatedModule } from '../../../sim/module/simulation.js';
import { HOME_NETWORK } from '../../../sim/wifi/neighbourhood.js';
import { finish } from '../../actors/module/rig.js';

const { ssid, passphrase, gateway } = HOME_NETWORK;

/** A machine so busy that timers fire only four times a second. */
class StallingClock extends VirtualClock {
  override setTimeout(callback, delay) {
    const due = this.now() + delay;
    return super.setTimeout(callback, delay <= 0 ? 0 : Math.ceil(due / 250) * 250 - this.now());
  }
}

test('the simulated module scans and joins however the process stalls', async () => {
  const clock = new StallingClock();
  const module = WifiModule.open(simulatedModule(clock).port, clock);
  expect(await finish(clock, module.wlan.scan(ssid))).toHaveLength(1);
  expect(await finish(clock, module.wlan.connect(ssid, passphrase))).toMatchObject({ gateway });
});

test('a closed module leaves no timer behind', async () => {
  const clock = new VirtualClock();
  const module = WifiModule.open(simulatedModule(clock).port, clock);
  await finish(clock, module.wlan.connect(ssid, passphrase));
  await module.close();
  expect(clock.pending).toBe(0);
});

function paced(...delays) {
  const leader = new VirtualClock();
  const clock = new PacedClock(leader);
  const fired = [];
  for (const delay of delays) clock.setTimeout(() => fired.push(clock.now()), delay);
  return { leader, clock, fired };
}

test('paused, it stands still, steps one timer at a time, and goes on from there', () => {
  const { leader, clock, fired } = paced(100, 100, 300);
  leader.advance(40);
  clock.setPace({ isPaused: true });
  leader.advance(5_000);
  expect([clock.now(), fired, leader.pending]).toEqual([40, [], 0]);
  clock.step();
  expect(fired).toEqual([100]);
  clock.setPace({ isPaused: false });
  leader.advance(199);
  expect([clock.now(), fired]).toEqual([299, [100, 100]]);
});

test.each([0.1, 4])('at a speed of %d each timer still fires at its own time', (speed) => {
  const { leader, clock, fired } = paced(10, 11, 399, 401);
  clock.setPace({ speed });
  leader.advance(400 / speed);
  expect(fired).toEqual([10, 11, 399]);
});
