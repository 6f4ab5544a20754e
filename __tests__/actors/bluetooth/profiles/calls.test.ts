// What only a simulated peer can be made to do, or only virtual time can wait for.
import { expect, test } from '@jest/globals';
import { firstValueFrom } from 'rxjs';

import { SECOND_CHANNEL_MS } from '../../../../actors/bluetooth/pipeline/profiles/hid-channels.js';
import { MAX_UNSENT_MESSAGES } from '../../../../actors/bluetooth/pipeline/profiles/hid-session.js';
import { MAX_SERVERS } from '../../../../actors/bluetooth/profiles/subsystem.js';
import { sleep } from '../../../../actors/kernel/clock.js';
import { keyboardReport } from '../../../../protocols/bluetooth/profiles/keys.js';
import { REMOTE_DESCRIPTOR } from '../../../../sim/bluetooth/profiles/remote.js';
import { KEYBOARD } from './hid-contract.js';
import { running, simulatedRig } from './rig.js';
import { failsWith } from './streams-contract.js';

const ignore = () => undefined;

/** A test with every profile initialised. */
function story(title, run) {
  test(title, () => {
    const rig = simulatedRig();
    const { spp, l2cap, hidDevice, hidHost } = rig.bluetooth;
    const wait = (ms = 2_000) => sleep(rig.clock, ms);
    return running(rig.clock, async () => {
      for (const profile of [spp, l2cap, hidDevice, hidHost]) await profile.init();
      await run({ ...rig, ...{ spp, l2cap, hidDevice, hidHost, wait } });
    });
  });
}

story('a wrong argument is named', async ({ spp, l2cap, hidDevice, address }) => {
  const refusals = [
    [() => spp.connect(address, 31), /1 to 30, not 31/],
    [() => spp.connect(address, 1.5), /not 1.5/],
    [() => spp.connect('nonsense', 1), /00:11:22/],
    [() => spp.discover('nonsense'), /address/],
    [() => spp.listen({ name: '' }, ignore), /name has 1 to 100/],
    [() => spp.listen({}, ignore), /name has 1 to 100/],
    [() => l2cap.connect(address, 0x1002), /odd low byte/],
    [() => l2cap.listen({ psm: 0x11 }, ignore), /0x1001 or above/],
    [() => l2cap.listen({ psm: 0x1101 }, ignore), /even high byte/],
    [() => hidDevice.register({ ...KEYBOARD, subclass: 'piano' }), /keyboard, pointer/],
    [() => hidDevice.register({ name: 'None' }), /Uint8Array/],
    [() => hidDevice.register({ ...KEYBOARD, descriptor: new Uint8Array(4) }), /no report/],
    [() => hidDevice.register({ ...KEYBOARD, descriptor: new Uint8Array(4_097) }), /at most 4096/],
  ];
  for (const [call, message] of refusals) {
    await expect(call()).rejects.toMatchObject({
      error: 'invalid-argument',
      message: expect.stringMatching(message),
    });
  }
});

story('a device out of range is unreachable', async ({ spp, phone }) => {
  phone.leave();

  await failsWith('unreachable', spp.connect(phone.address, 1));
  await failsWith('unreachable', spp.discover(phone.address));
});

story(
  'an unpaired device is reached only with security off',
  async ({ l2cap, phone, simulation }) => {
    const stranger = phone.nearby.addPhone({ address: '02:00:00:00:00:AB' });
    await simulation
      .peer(stranger)
      .listen('l2cap', { channel: 0x1001, secure: false }, (socket) => socket.end('hi'));

    await failsWith('authentication-failed', l2cap.connect(stranger.address, 0x1001));
    const socket = await l2cap.connect('02:00:00:00:00:ab', 0x1001, { secure: false });

    expect(String(await socket.toArray())).toBe('hi');
  },
);

story('servers past the limit are refused', async ({ l2cap }) => {
  const listen = (index) => l2cap.listen({ psm: 0x1001 + 2 * index }, ignore);
  // The HID host has one.
  for (let index = 1; index < MAX_SERVERS; index++) await listen(index);

  await failsWith('busy', listen(0));
});

story(
  'closing cancels the calls under way, and frees every socket',
  async ({ bluetooth, spp, peer, address, handles, wait }) => {
    await spp.listen({ name: 'Open' }, ignore);
    const farEnd = await peer.connect('spp', 1);
    const connecting = failsWith('cancelled', spp.connect(address, 2));
    await wait(1);

    await Promise.all([bluetooth.close(), connecting, farEnd.toArray()]);

    expect(handles()).toBe(0);
    await failsWith('invalid-state', spp.discover(address));
  },
);

story('a search finds a device, which then pairs', async ({ bluetooth, phone }) => {
  const headphones = phone.nearby.addHeadphones();
  expect(headphones.searchForCar()).toBeUndefined();
  const found = firstValueFrom(bluetooth.on('gap.discovery'));
  bluetooth.bridge.send({ type: 'gap.startDiscovery', length: 1 });
  await found;
  await firstValueFrom(bluetooth.on('gap.discovery'));

  await bluetooth.pair(headphones.address);

  expect(headphones.isPaired).toBe(true);
  await failsWith(
    'not-connected',
    bluetooth.call({ type: 'gap.readRssi', address: phone.address }),
  );
});

story(
  'a cabled device takes no other host until it is unplugged',
  async ({ hidDevice, peer, phone, simulation, address, wait }) => {
    const tablet = phone.nearby.addPhone({ paired: true });
    const [, second] = [await peer.actAsKeyHost(), await simulation.peer(tablet).actAsKeyHost()];
    await hidDevice.register(KEYBOARD);
    await hidDevice.connect(address);
    await hidDevice.disconnect();

    await failsWith('rejected', hidDevice.connect(tablet.address));
    await second.connect();
    await wait();
    expect(second.isConnected).toBe(false);

    await hidDevice.unplug();
    await hidDevice.connect(tablet.address);
    expect(second.isConnected).toBe(true);
  },
);

story(
  'the device answers for a silent application, and keeps its mode through a crash',
  async ({ bluetooth, hidDevice, peer, wait }) => {
    await hidDevice.register(KEYBOARD);
    const host = await peer.actAsKeyHost();
    await host.connect();

    expect(await host.ask({ kind: 'getReport', reportType: 'input', reportId: 1 })).toEqual({
      kind: 'handshake',
      result: 'notReady',
    });
    await failsWith('invalid-state', hidDevice.respond(keyboardReport()));
    await host.ask({ kind: 'setIdle', rate: 125 });
    await host.ask({ kind: 'setProtocol', protocol: 'boot' });
    bluetooth.bridge.crash('hidDevice');
    await wait();

    expect((await host.ask({ kind: 'getIdle' })).data).toEqual(Uint8Array.of(125));
    expect((await host.ask({ kind: 'getProtocol' })).data).toEqual(Uint8Array.of(0));
  },
);

story('reports for a host that has faded are bounded', async ({ hidDevice, peer, phone }) => {
  await hidDevice.register(KEYBOARD);
  await (await peer.actAsKeyHost()).connect();
  phone.leave();

  for (let count = 0; count < MAX_UNSENT_MESSAGES; count++)
    await hidDevice.sendReport(keyboardReport());

  await failsWith('busy', hidDevice.sendReport(keyboardReport()));
});

story('a control channel that stays alone is closed', async ({ peer, clock }) => {
  const control = await peer.connect('l2cap', 0x11);
  const opened = clock.now();

  await control.toArray();

  expect(clock.now() - opened).toBeCloseTo(SECOND_CHANNEL_MS);
});

story('a remote that does not answer is disconnected', async ({ hidHost, simulation, wait }) => {
  const { device, remote } = await simulation.addRemote();
  await hidHost.connect(device.address);
  remote.fault = 'silence';

  const asking = failsWith('timeout', hidHost.getProtocol(device.address));
  await failsWith('busy', hidHost.setProtocol(device.address, 'boot'));
  await asking;

  await wait();
  expect(remote.isConnected).toBe(false);
});

story(
  'a remote that unplugs itself is forgotten',
  async ({ bluetooth, hidHost, simulation, wait }) => {
    const { device, remote } = await simulation.addRemote();
    await hidHost.connect(device.address);

    remote.unplug();
    await wait();

    const paired = bluetooth.bridge
      .latest('bluetooth.devices')
      .devices.filter((each) => each.paired);
    expect(paired.map(({ name }) => name)).toEqual(['Simulated phone']);
  },
);

story(
  'a device with no HID record connects once its descriptor is given',
  async ({ hidHost, peer, address }) => {
    const device = await peer.actAsKeyHost();
    await failsWith('not-implemented', hidHost.connect(address));

    await hidHost.setInfo(address, { descriptor: REMOTE_DESCRIPTOR });
    await hidHost.connect(address);

    expect(device.isConnected).toBe(true);
  },
);

story(
  'a response that does not fit leaves the request open',
  async ({ bluetooth, hidDevice, peer }) => {
    await hidDevice.register(KEYBOARD);
    const host = await peer.actAsKeyHost();
    await host.connect();
    const answer = host.ask({ kind: 'setReport', reportType: 'output', data: Uint8Array.of(1, 1) });
    await firstValueFrom(bluetooth.on('hidDevice.request'));

    await failsWith('invalid-argument', hidDevice.respond('fine'));
    await failsWith('invalid-argument', hidDevice.respond(keyboardReport()));
    await hidDevice.respond('successful');

    expect(await answer).toEqual({ kind: 'handshake', result: 'successful' });
  },
);

story('a remote comes back in the report protocol', async ({ bluetooth, hidHost, simulation }) => {
  const { device, remote } = await simulation.addRemote();
  await hidHost.connect(device.address);
  await hidHost.setProtocol(device.address, 'boot');
  await hidHost.disconnect(device.address);
  await hidHost.connect(device.address);

  const [input] = await Promise.all([
    firstValueFrom(bluetooth.on('hidHost.input')),
    remote.tap('next'),
  ]);

  expect(input).toMatchObject({ protocol: 'report', pressed: [0xc00b5] });
});

story('the machines of A2DP run too', async ({ bluetooth, phone, wait }) => {
  const { address, controls } = phone.nearby.addHeadphones({ paired: true });
  bluetooth.bridge.send({ type: 'connection.open', id: `a2dpSource:${address}` });
  await wait();

  await bluetooth.call({ type: 'a2dpSource.start', address });

  expect(controls.isSounding).toBe(true);
});

story('two calls of one kind each get their own outcome', async ({ bluetooth, address, spp }) => {
  const outcomes = (...calls) =>
    Promise.all(calls.map((call) => call.then(() => 'done').catch(({ error }) => error)));
  const find = (uuid) => bluetooth.call({ type: 'gap.findService', address, uuid });
  const rename = (name) => bluetooth.call({ type: 'gap.setName', name });
  const uuid = (short) => `0000${short}-0000-1000-8000-00805f9b34fb`;

  expect(await outcomes(rename('x'.repeat(999)), rename('Car'))).toEqual([
    'invalid-argument',
    'done',
  ]);
  expect(await outcomes(find(uuid('110a')), find(uuid('1fff')))).toEqual(['done', 'not-found']);
  expect(await outcomes(spp.discover(address), spp.discover(address))).toEqual(['done', 'done']);
});
