import { expect, test } from '@jest/globals';

import { Secret } from '../../../protocols/kernel/secret.js';
import { HOME_NETWORK } from '../../../sim/wifi/neighbourhood.js';
import { simulatedHost } from './rig.js';

const { ssid, passphrase, gateway } = HOME_NETWORK;
const network = { ssid, password: new Secret(passphrase) };

function atHome(settings = {}) {
  const host = simulatedHost({ network, ...settings });
  host.clock.advance(5_000);
  const isIn = (connection) => host.snapshot('module.station').matches({ connection });
  expect(isIn('connected')).toBe(true);
  return { ...host, isIn };
}

function portWalk(sim) {
  const states = [];
  sim.world.bus.register('system.notice', ({ message }) =>
    states.push(...(/module's port is (\w+)/.exec(message)?.slice(1) ?? [])),
  );
  return states;
}

test('joining walks the port from closed to controlled to open, and pings are answered', async () => {
  const { module, sim, run } = simulatedHost();
  const walk = portWalk(sim);
  expect(await run(module.wlan.connect(ssid, passphrase))).toMatchObject({ gateway });
  const ids = sim.world.actors().map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
  expect(walk.slice(-2)).toEqual(['controlled', 'open']);
  expect(await run(module.net.ping(gateway))).toMatchObject({ sent: 4, received: 4 });
  expect(await run(module.wlan.getStationInfo())).toMatchObject({ ssid, security: 'WPA2-AES' });
});

test('a wrong password fails in the handshake, and is not tried again', async () => {
  const { module, sim, run, clock, timesSent, snapshot } = simulatedHost();
  const walk = portWalk(sim);
  await expect(run(module.wlan.connect(ssid, 'not-the-one'))).rejects.toMatchObject({
    reason: 258,
  });
  expect(walk).toContain('controlled');
  expect(walk).not.toContain('open');
  expect(snapshot('module.station').matches({ connection: 'rejected' })).toBe(true);

  module.bridge.crash('module.station');
  clock.advance(600_000);
  expect(timesSent('STASTART')).toBe(1);
});

test('a missing network is sought ever more slowly, and joined when it appears', () => {
  const { module, sim, clock, snapshot } = simulatedHost({ network: { ssid: 'Later' } });
  const waits = [];
  let failedAt;
  module.on('module.station.attempted').subscribe(() => (failedAt = clock.now()));
  module
    .on('module.station.connecting')
    .subscribe(() => failedAt && waits.push(Math.round((clock.now() - failedAt) / 1000)));
  clock.advance(200_000);
  expect(waits.slice(0, 8)).toEqual([1, 2, 4, 8, 16, 32, 60, 60]);
  expect(snapshot('module.station').context.reason).toBe(257);

  sim.near.addAccessPoint({ name: 'later', ssid: 'Later' });
  clock.advance(65_000);
  expect(snapshot('module.station').matches({ connection: 'connected' })).toBe(true);
});

test('a network that gives no address fails with 260, and one that vanishes with 256', async () => {
  const { module, sim, run, clock, heardOf } = simulatedHost({ autoReconnect: false });
  sim.near.addAccessPoint({ name: 'stingy', ssid: 'Stingy', dhcp: false });
  await expect(run(module.wlan.connect('Stingy'))).rejects.toMatchObject({ reason: 260 });

  await run(module.wlan.connect(ssid, passphrase));
  sim.near.home.stop();
  clock.advance(60_000);
  expect(heardOf('module.disconnected').map(({ reason }) => reason)).toEqual([260, 256]);
});

test('thrown off with an 802.11 reason, it comes back, unless told not to', async () => {
  const { module, sim, clock, run, isIn, heardOf } = atHome();
  const { station } = await run(module.system.getMac());
  sim.near.home.disconnect(station, 4);
  clock.advance(5_000);
  expect(heardOf('module.disconnected')).toMatchObject([{ reason: 4 }]);
  expect(isIn('connected')).toBe(true);

  module.wlan.setAutoReconnect(false);
  sim.near.home.disconnect(station, 4);
  clock.advance(120_000);
  expect(isIn('idle')).toBe(true);
});

test('changing networks ends the first with 259, and stays on the second', async () => {
  const { module, sim, clock, run, heardOf } = atHome();
  sim.near.addAccessPoint({ name: 'second', ssid: 'Zweites Büro' });
  await run(module.wlan.connect('Zweites Büro'));
  clock.advance(100_000);
  expect(heardOf('module.disconnected')).toMatchObject([{ reason: 259 }]);
  expect(await run(module.wlan.getStatusItem('STA', 'SSID'))).toBe('Zweites Büro');
});

test('leaving and joining at once is not upset by the late event of leaving', async () => {
  const { module, clock, run, isIn, timesSent } = atHome();
  await run(Promise.all([module.wlan.disconnect(), module.wlan.connect(ssid, passphrase)]));
  clock.advance(100_000);
  expect([isIn('connected'), timesSent('STASTART')]).toEqual([true, 2]);

  await run(module.wlan.disconnect());
  clock.advance(100_000);
  expect([isIn('idle'), timesSent('STASTART')]).toEqual([true, 2]);
});

test.each([
  ['a reset that was asked for', ({ module }) => void module.system.reset(), 2],
  ['a silent reset', ({ sim }) => sim.powerCycle(), 2],
  ['a pulled cable', ({ sim }) => (sim.unplug(), sim.plugIn()), 1],
  ['a crash of the link', ({ module }) => module.bridge.crash('module.link'), 1],
  ['a crash of the station', ({ module }) => module.bridge.crash('module.station'), 1],
  ['a crash of the hotspot', ({ module }) => module.bridge.crash('module.hotspot'), 1],
])('network and hotspot are back after %s', async (_, upset, joins) => {
  const host = atHome({ hotspot: { ssid: 'Car' } });
  upset(host);
  host.clock.advance(45_000);
  expect(await host.run(host.module.wlan.getStatus())).toMatchObject({
    station: { ssid },
    hotspot: { ssid: 'Car' },
  });
  expect(host.snapshot('module.station').context.net).toMatchObject({ gateway });
  expect(host.timesSent('STASTART')).toBe(joins);
});

test('a hotspot that was stopped stays so through a crash', async () => {
  const { module, clock, run } = atHome({ hotspot: { ssid: 'Car' } });
  await run(module.wlan.stopHotspot());
  module.bridge.crash('module.hotspot');
  clock.advance(100_000);
  expect(await run(module.wlan.isUp('AP'))).toBe(false);
});

test.each(['long-enough', 'z'.repeat(64)])(
  'another station can join a hotspot with the password %s',
  async (password) => {
    const { module, sim, clock, run } = simulatedHost();
    await run(module.wlan.startHotspot('Car', { password, channel: 3 }));
    const phone = sim.near.addStation({ name: 'phone' });
    const events = [];
    phone.events.subscribe((event) => events.push(event));
    phone.join('Car', new Secret(password.slice(0, 63)));
    clock.advance(5_000);
    expect(events.at(-1)).toMatchObject({ type: 'station.addressed', gateway: '192.168.176.1' });
  },
);

test('a scan gives the 48 strongest, with their names as they are', async () => {
  const { module, sim, run } = simulatedHost();
  const names = ['Bäckerei Süd', ' 無線 ', 'a,b', 'CMDRSP:OK'];
  for (let index = 0; index < 60; index++) {
    sim.near.addAccessPoint({
      name: `ap${index}`,
      ssid: names[index] ?? `n${index}`,
      rssi: -10 - index,
    });
  }
  const found = await run(module.wlan.scan());
  expect(found).toHaveLength(48);
  expect(found.slice(0, 4).map((each) => each.ssid)).toEqual(names);
  expect(await run(module.wlan.scan('Bäckerei Süd'))).toHaveLength(1);
});
