// SPP, L2CAP and HID on the kernel's sockets and the real bluetoothd. The peer is played on hci1.
import assert from 'node:assert/strict';
import { after, before, describe, mock, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { BluezSockets } from '../../io/bluetooth/profiles/bluez-sockets.js';
import { openBluetooth } from '../../io/bluetooth/profiles/open-bluetooth.js';
import { WatchedDescriptor } from '../../io/bluetooth/profiles/watched-descriptor.js';
import { SDP_PSM } from '../../protocols/bluetooth/profiles/sdp.js';
import { ProfilePeer } from '../../sim/bluetooth/profiles/peer.js';
import { hidDeviceContract, hidHostContract } from '../actors/bluetooth/profiles/hid-contract.js';
import { streamsContract } from '../actors/bluetooth/profiles/streams-contract.js';
import { openDescriptors } from '../support/socket-pair.js';
import { startDaemon } from './rig/daemon.js';
import { peer as radio } from './rig/peer.js';
import {
  CAR_ADDRESS,
  carSide,
  clock,
  eventually,
  PEER_ADDRESS,
  peerSide,
  powerOn,
  resetAdapters,
  startBluetoothd,
  stopBluetoothd,
} from './rig/services.js';

const NOBODY = 65_534;

const open = () => openBluetooth({ name: 'Lab car', adapter: 'hci0' });
const peer = new ProfilePeer({ sockets: new BluezSockets(peerSide), clock, car: CAR_ADDRESS });

let linkKeeper;

/** Linux drops an idle link after 2 s, and the emulator fails a page that comes just then. */
async function keepLink(side = peerSide, address = CAR_ADDRESS) {
  await linkKeeper?.close();
  const endpoint = { protocol: 'l2cap', channel: SDP_PSM, secure: false };
  const { signal } = new AbortController();
  linkKeeper = await eventually(() => new BluezSockets(side).connect(address, endpoint, signal));
}

const rig = {
  bluetooth: undefined,
  peer,
  address: PEER_ADDRESS,
  until: eventually,
  handles: openDescriptors,
  /** A wait that is too short only makes the test weaker. */
  async stalls(progress) {
    for (let last; last !== progress() && progress() < 2_000_000; await sleep(700))
      last = progress();
  },
  vanish: () => peerSide.bus.setProperty(peerSide.adapter, 'Powered', 'b', false),
  async reappear() {
    await eventually(() => assert.equal(carSide.device(PEER_ADDRESS).properties.Connected, false));
    await powerOn(peerSide);
    await keepLink(carSide, PEER_ADDRESS);
  },
};

async function openAndPair() {
  await resetAdapters();
  rig.bluetooth = await open();
  await radio.registerAgent();
  await rig.bluetooth.setPairable(true);
  await radio.pair();
  await eventually(() =>
    assert.ok(rig.bluetooth.bridge.latest('bluetooth.devices').devices[0]?.paired),
  );
  await keepLink();
  await rig.bluetooth.setPairable(false);
}

/** An open socket keeps its adapter's number taken, and the next hci1 would be hci2. */
const closeAll = () => Promise.all([rig.bluetooth.close(), linkKeeper.close()]);

async function restartBluetoothd(...args) {
  await stopBluetoothd();
  await startBluetoothd(...args);
}

describe('the profiles on BlueZ', () => {
  before(openAndPair);
  after(closeAll);

  for (const [protocol, channel] of [
    ['spp', 4],
    ['l2cap', 0x1009],
  ]) {
    test(`${protocol}: a server that speaks and closes before the caller wakes is heard`, async () => {
      const endpoint = { protocol, channel, secure: true };
      let spoken;
      const hasSpoken = new Promise((resolve) => (spoken = resolve));
      const server = await peer.listen(protocol, { channel }, (socket) =>
        socket.end('bye').once('close', spoken),
      );
      const { until } = WatchedDescriptor.prototype;
      const lateWake = mock.method(WatchedDescriptor.prototype, 'until');
      lateWake.mock.mockImplementationOnce(async function (direction) {
        await hasSpoken;
        await sleep(300);
        return until.call(this, direction);
      });

      const link = await new BluezSockets(carSide).connect(
        PEER_ADDRESS,
        endpoint,
        new AbortController().signal,
      );

      lateWake.mock.restore();
      assert.deepEqual([String(await link.read()), await link.read()], ['bye', undefined]);
      await Promise.all([link.close(), server.close()]);
    });
  }

  streamsContract(test, () => rig);

  test('HID is "unsupported" beside the input plugin, and a server outlives bluetoothd', async () => {
    const { spp, hidHost } = rig.bluetooth;
    await assert.rejects(hidHost.init(), { error: 'unsupported', message: /-P input/ });
    await spp.init();
    const { channel } = await spp.listen({ name: 'Lasting' }, (socket) => socket.destroy());

    await restartBluetoothd('-P', 'input');
    await keepLink();

    await eventually(async () =>
      assert.deepEqual(await peer.discover(), [{ channel, name: 'Lasting' }]),
    );
    await spp.deinit();
  });

  test('a user with no capability has SPP, and is told what HID needs', async () => {
    const { spp, hidHost } = rig.bluetooth;
    process.seteuid(NOBODY);
    try {
      await spp.init();
      await spp.listen({ name: 'Plain' }, (socket) => socket.destroy());
      await spp.deinit();
      await assert.rejects(hidHost.init(), {
        error: 'unsupported',
        message: /CAP_NET_BIND_SERVICE/,
      });
    } finally {
      process.seteuid(0);
    }
  });

  hidDeviceContract(test, () => rig);
});

describe('the daemon, and then the HID host, on BlueZ', () => {
  before(openAndPair);
  after(async () => {
    await closeAll();
    await restartBluetoothd();
  });

  test('a paired phone reads the I-Bus, and gets the wheel as media keys', async () => {
    await rig.bluetooth.close();
    const daemon = startDaemon({ config: '[spp]\nibus = true\n[hid]\nmedia_keys = true\n' });
    try {
      await daemon.logged(/I-Bus serial port is on/);
      await daemon.logged(/HID device is on/);
      const [{ channel }] = await peer.discover();
      const reader = await peer.connect('spp', channel);
      let lines = '';
      reader.setEncoding('utf8').on('data', (text) => (lines += text));
      const host = await peer.actAsKeyHost();
      await host.connect();
      await daemon.logged(/reads the I-Bus/);
      // An answer shows that the daemon has taken the host.
      await host.ask({ kind: 'getProtocol' });

      daemon.car.ignition('on');
      daemon.car.wheel.tap('next');
      daemon.finishGesture();

      await eventually(() => assert.match(lines, /^50 04 68 3B 21 26\r$/m));
      await eventually(() => assert.equal(host.reports.length, 2));
      assert.deepEqual(await host.keys(), [['next'], []]);
      await host.switchOff();
      reader.destroy();
    } finally {
      assert.equal(await daemon.stop(), 0);
      rig.bluetooth = await open();
    }
  });

  test('a paired device can call a car that is hidden', async () => {
    await linkKeeper.close();
    await eventually(() => assert.equal(carSide.device(PEER_ADDRESS).properties.Connected, false));

    await keepLink();

    assert.equal(carSide.adapter.properties.Discoverable, false);
  });

  hidHostContract(test, () => rig);
});
