// The port's contract, on the real BlueZ and BlueALSA.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';

import { bluezStack } from '../../io/bluetooth/bluez/stack.js';
import { BluezSystem } from '../../io/bluetooth/bluez/system.js';
import { mpvDeviceOf } from '../../machines/bluetooth/headphones.js';
import { headphonesContract, phoneContract } from '../support/bluetooth-stack-contract.js';
import { openDescriptors } from '../support/socket-pair.js';
import { loudFrames, tone } from '../support/tone.js';
import { peer } from './rig/peer.js';
import {
  carSide,
  clock,
  eventually,
  PEER_ADDRESS,
  peerSide,
  resetAdapters,
  startBluealsa,
  startService,
} from './rig/services.js';

/** Starts the services and a port for the suite that calls it, and checks that the port leaks nothing. */
function withPort(carProfile, peerProfile) {
  const side = { stack: undefined, address: PEER_ADDRESS, until: eventually };
  let services, system, descriptors;
  before(async () => {
    await resetAdapters();
    services = await Promise.all([
      startBluealsa(carSide, carProfile),
      startBluealsa(peerSide, peerProfile),
    ]);
    descriptors = openDescriptors();
    system = new BluezSystem(clock, { adapter: 'hci0' });
    side.stack = bluezStack(system);
    await new Promise((ready) => side.stack.events.subscribe(({ adapter }) => adapter && ready()));
  });
  after(() => Promise.all(services.map((service) => service.stop())));
  const close = async () => {
    await side.stack.close();
    await system.close();
    await eventually(() => assert.equal(openDescriptors(), descriptors));
  };
  return { side, close };
}

describe('BlueZ, with a phone', () => {
  const { side, close } = withPort('a2dp-sink', 'a2dp-source');

  phoneContract(test, async () => {
    const player = await peer.startPlayer();
    await peer.registerAgent();
    const acts = {
      pair: () =>
        peer.pair().then(
          () => true,
          () => false,
        ),
      async play() {
        const sound = await peer.openSound();
        sound.write(tone(96_000), () => sound.destroy());
      },
      trackNumber: () => player.trackNumber,
      vanish: () => peerSide.bus.setProperty(peerSide.adapter, 'Powered', 'b', false),
    };
    return { ...side, peer: acts };
  });

  test('what BlueZ has no call for is "unsupported"', async () => {
    const address = PEER_ADDRESS;
    const calls = [
      ...[
        'gap.setClass',
        'gap.setEir',
        'gap.setBadChannels',
        'gap.setPageTimeout',
        'gap.setPageScan',
      ],
      ...['gap.readRssi', 'gap.setSniff', 'gap.setAutoSniff', 'gap.switchRole'],
      ...['a2dp.setCapabilities', 'avrcp.getCapabilities'],
    ].map((type) => ({ type, address }));
    calls.push(
      { type: 'gap.inquire', limited: true },
      { type: 'gap.setScanMode', connectable: false },
    );
    const errors = [];
    side.stack.events.subscribe(({ call, error }) => {
      if (calls.some(({ type }) => type === call)) errors.push(error);
    });

    for (const call of calls) side.stack.commands['stack.call']({ type: 'stack.call', call });

    await eventually(() =>
      assert.deepEqual(
        errors,
        calls.map(() => 'unsupported'),
      ),
    );
  });

  test('closing the port hides the car, and leaks no descriptor', async () => {
    await close();
    await eventually(() => assert.equal(carSide.adapter.properties.Discoverable, false));
  });
});

describe('BlueZ, with headphones', () => {
  const { side, close } = withPort('a2dp-source', 'a2dp-sink');

  const step = headphonesContract(test, async () => {
    await peer.registerAgent({ asDefault: true });
    await peer.becomeVisible();
    let heard = 0;
    const acts = {
      listen: async () =>
        (await peer.openSound()).on('data', (chunk) => (heard += loudFrames(chunk))),
      heard: () => heard,
      async pause() {
        const player = () => peer.carObject('org.bluez.MediaPlayer1');
        await eventually(() => assert.equal(player()?.properties.Track?.Title, 'Trip.mp4'));
        await peerSide.bus.call(player(), 'Pause');
      },
    };
    return { ...side, peer: acts };
  });

  step("mpv's sound reaches them by the device name that videos are given", async (port) => {
    await port.open('a2dpSource');
    let heard = 0;
    const sound = (await peer.openSound()).on('data', (chunk) => (heard += loudFrames(chunk)));

    const mpv = startService('mpv', 'mpv', [
      ...['--no-config', '--load-scripts=no', '--osc=no', '--ytdl=no', '--no-video'],
      ...[`--audio-device=${mpvDeviceOf(PEER_ADDRESS)}`, 'av://lavfi:sine,volume=4'],
    ]);
    try {
      await eventually(() => assert.ok(heard > 5_000 && port.latest('stack.stream').started));
    } finally {
      sound.destroy();
      await mpv.stop();
    }
  });

  test('the source leaks no descriptor', close);
});
