import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { WifiModule } from '../../../actors/module/client/wifi-module.js';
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
