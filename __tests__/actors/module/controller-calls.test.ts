import { crc32 } from 'node:zlib';

import { expect, test } from '@jest/globals';

import { HOME_NETWORK } from '../../../sim/wifi/neighbourhood.js';
import { scriptedHost, simulatedHost } from './rig.js';

const { ssid, passphrase, gateway } = HOME_NETWORK;

test('on a serial line, calls without a wire format are unsupported and send nothing', async () => {
  const { module, sent } = scriptedHost();
  const { system, wlan } = module;
  const calls = await Promise.allSettled([
    wlan.setMultimedia(true),
    wlan.setNetInfo(),
    system.openBle(),
    system.closeBle(),
    system.enterSleep(),
    system.exitSleep(),
    system.setKeepAlive(),
    system.setTime(new Date(0)),
    system.getTime(),
    system.sendCustom(Uint8Array.of(1)),
    system.startOta(1),
    system.sendOtaPacket(0, Uint8Array.of(1)),
    system.stopOta(),
  ]);
  expect(calls.map(({ reason }) => reason.status)).toEqual(Array(13).fill('unsupported'));
  expect(sent).toEqual([]);
});

test('the clock runs from the time that was set, and settings last until a reset', async () => {
  const { module, sim, clock, run } = simulatedHost();
  const settings = () => sim.world.actor('module.settings').ref.getSnapshot();
  await run(Promise.all([module.system.openBle(), module.wlan.setMultimedia(true)]));
  await run(module.system.setTime(new Date('2030-01-01T00:00:00Z')));
  clock.advance(60_000);
  expect((await run(module.system.getTime())).toISOString()).toMatch(/^2030-01-01T00:01:00/);
  expect(settings()).toMatchObject({ value: 'bleOpen', context: { multimedia: true } });

  await run(module.system.reset());
  expect((await run(module.system.getTime())).getUTCFullYear()).toBe(1970);
  expect(settings()).toMatchObject({ value: 'bleClosed', context: { multimedia: false } });
});

test('custom messages reach the handler, and custom events the host', async () => {
  const { module, sim, run, clock, heardOf } = simulatedHost();
  await expect(run(module.system.sendCustom(Uint8Array.of(1)))).rejects.toThrow('no handler');
  sim.onCustom((data) => data.toReversed());
  expect(await run(module.system.sendCustom(Uint8Array.of(1, 2)))).toEqual(Uint8Array.of(2, 1));
  sim.sendCustomEvent(Uint8Array.of(9));
  clock.advance(10);
  expect(heardOf('module.custom')).toMatchObject([{ data: Uint8Array.of(9) }]);
});

test('a sleeping module is woken for a command, and put back to sleep until told otherwise', async () => {
  const { module, sim, run, clock } = simulatedHost();
  const power = () => sim.world.actor('module').ref.getSnapshot().value.running.power;
  await run(module.system.enterSleep());
  expect(power()).toBe('asleep');
  await run(module.system.getVersion());
  expect(power()).toBe('awake');
  clock.advance(3_000);
  expect(power()).toBe('asleep');

  await run(module.system.exitSleep());
  clock.advance(100_000);
  expect(power()).toBe('awake');
});

test('a fixed address replaces DHCP, and keep-alives cross the air', async () => {
  const { module, sim, run, clock } = simulatedHost();
  const fixed = { address: '192.168.4.77', mask: '255.255.255.0', gateway, dns: gateway };
  await run(module.wlan.setNetInfo(fixed));
  expect(await run(module.wlan.connect(ssid, passphrase))).toEqual(fixed);
  await run(module.system.setKeepAlive({ address: gateway, intervalMs: 10_000 }));
  clock.advance(35_000);
  expect(sim.world.actor('module.ping').ref.getSnapshot().context.keepAlivesAnswered).toBe(3);
});

test('a firmware update delivers every byte, and restarts into the image', async () => {
  const { module, run, snapshot } = simulatedHost();
  const image = Uint8Array.from({ length: 5_000 }, (_, index) => index * 7);
  const { firmware } = await run(module.system.updateFirmware(image));
  expect(firmware).toBe(`image ${crc32(image).toString(16).padStart(8, '0')}`);
  expect(snapshot('module.firmware')).toMatchObject({ value: 'idle', context: { sent: 5_000 } });
});

test.each([
  ['stalls', ({ clock }) => clock.advanceAsync(31_000)],
  [
    'skips a packet',
    ({ module, run }) =>
      expect(run(module.system.sendOtaPacket(9, Uint8Array.of(1)))).rejects.toThrow('in order'),
  ],
  [
    'is stopped early',
    async ({ module, run }) => expect(await run(module.system.stopOta())).toBe(false),
  ],
])('an update that %s leaves the old firmware, and room for another', async (_, mishap) => {
  const host = simulatedHost();
  const { system } = host.module;
  const before = await host.run(system.getVersion());
  await host.run(system.startOta(100));
  await mishap(host);
  await host.run(system.startOta(100));
  await host.run(system.reset());
  expect(await host.run(system.getVersion())).toEqual(before);
});
