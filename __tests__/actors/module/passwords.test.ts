import { expect, test } from '@jest/globals';

import { createBridge } from '../../../actors/bridge.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { hostSubsystem } from '../../../actors/module/subsystem.js';
import { HOME_NETWORK } from '../../../sim/wifi/neighbourhood.js';
import { scriptedHost, simulatedHost } from './rig.js';

const { ssid, passphrase } = HOME_NETWORK;

/** All that an inspector, a log or a recorder can see of a system, with bytes shown as text. */
function spyOn(...systems) {
  const seen = [];
  const note = (value) =>
    seen.push(
      JSON.stringify(value, function (key, shown) {
        return ArrayBuffer.isView(this[key]) ? Buffer.from(this[key]).toString('latin1') : shown;
      }),
    );
  for (const system of systems) {
    system.inputs.subscribe(note);
    system.bus.traffic.subscribe(note);
    system.changes.subscribe(({ snapshot }) => note(snapshot?.context));
  }
  return () => seen.join('\n');
}

test('no password is seen in the host or in the simulated module', async () => {
  const { module, sim, run } = simulatedHost();
  const seen = spyOn(module.bridge, sim.world);
  const outcomes = await run(
    Promise.allSettled([
      module.wlan.connect(ssid, passphrase),
      module.wlan.startHotspot('Car', { password: 'hunter2-hotspot' }),
      module.net.setDataPath(true),
      module.web.mqttConnect('localhost', { username: 'car', password: 'hunter2-mqtt' }),
      module.web.httpHead('http://car:hunter2-url@localhost/'),
      module.web.httpRequest('http://localhost/', {
        body: 'hunter2-body',
        headers: { Authorization: 'hunter2' },
      }),
      module.sendAt('AT+ STASTART =Typed,hunter2-typed'),
      module.sendAt('AT+STASTRAT=Misspelt,hunter2-misspelt'),
    ]),
  );
  const everything = seen() + outcomes.map(({ reason }) => reason?.message).join();
  expect(everything).toMatch(/chip\.MQTTCLIENT[^]*Typed/);
  expect(everything).not.toMatch(new RegExp(`hunter2|${passphrase}`));
});

test('nor when the module echoes it or logs it', async () => {
  const { module, say } = scriptedHost();
  const seen = spyOn(module.bridge);
  const call = module.sendAt('AT+STASTART=Home,hunter2-echo');
  say('AT+STASTART=Home,hunter2-echo', 'wpa: key hunter2-echo set', 'CMDRSP:OK');
  expect((await call).lines).toEqual(['AT+STASTART=[secret]', 'wpa: key [secret] set']);
  expect(seen()).not.toContain('hunter2');
});

test('a password that looks like part of the protocol does not break it', async () => {
  const { module, say } = scriptedHost();
  const call = module.wlan.connect('Home', '192.168.');
  say('ip: 192.168.0.2, mk: 255.255.255.0, gw: 192.168.0.1, dns: 192.168.0.1', 'CMDRSP:OK');
  expect(await call).toMatchObject({ address: '192.168.0.2' });
});

test('the inputs, with their passwords masked, replay to the same transitions', async () => {
  const { module, sim, clock, run } = simulatedHost();
  const stepsOf = (bridge) => {
    const steps = [];
    bridge.changes.subscribe(
      ({ id, snapshot }) => snapshot && steps.push(JSON.stringify([id, snapshot.value])),
    );
    return steps;
  };
  const masked = (value) => JSON.parse(JSON.stringify(value));
  const checkpoint = masked(module.bridge.checkpoint());
  const inputs = [];
  module.bridge.inputs.subscribe((input) => inputs.push(masked(input)));
  const live = stepsOf(module.bridge);
  await run(module.wlan.connect(ssid, passphrase));
  sim.powerCycle();
  clock.advance(60_000);

  const again = createBridge(new VirtualClock());
  again.restore([hostSubsystem({})], checkpoint);
  const replayed = stepsOf(again);
  for (const { input } of inputs) again.apply(input);
  expect(live.join()).toContain('waiting');
  expect(replayed).toEqual(live);
});
