// What the two HID roles do on any stack. The rig is that of streams-contract.ts. Each ends unpaired.
import assert from 'node:assert/strict';

import { firstValueFrom } from 'rxjs';

import {
  BOOT_KEYBOARD_DESCRIPTOR,
  keyboardReport,
  keyOf,
} from '../../../../protocols/bluetooth/profiles/keys.js';
import { REMOTE_DESCRIPTOR } from '../../../../sim/bluetooth/profiles/remote.js';
import { failsWith, leakFree } from './streams-contract.js';

export const KEYBOARD = {
  name: 'Keys',
  subclass: 'keyboard',
  descriptor: BOOT_KEYBOARD_DESCRIPTOR,
};

const bytes = (...values: number[]) => Uint8Array.from(values);
const handshake = (result: string) => ({ kind: 'handshake', result });
const isPaired = ({ bridge }, address) =>
  bridge
    .latest('bluetooth.devices')
    .devices.some((each) => each.address === address && each.paired);

export function hidDeviceContract(test, rig) {
  const scenario = leakFree(test, rig);

  /** Runs with the car registered as a keyboard, and the peer as a host that has not connected. */
  const asKeyboard = (title, run) =>
    scenario(title, async (parts) => {
      const host = await parts.peer.actAsKeyHost();
      const { hidDevice } = parts.bluetooth;
      await hidDevice.register(KEYBOARD);
      await run({ ...parts, host, hidDevice });
      await hidDevice.unregister();
      await parts.until(() => assert.equal(host.isConnected, false));
      await host.switchOff();
    });

  scenario(
    'a HID device needs init, and then a registration',
    async ({ bluetooth: { hidDevice }, address }) => {
      await failsWith('invalid-state', hidDevice.register(KEYBOARD));
      await hidDevice.init();
      await failsWith('invalid-state', hidDevice.connect(address));
      await failsWith('invalid-state', hidDevice.sendReport(keyboardReport()));
      await failsWith('invalid-state', hidDevice.unregister());
    },
  );

  asKeyboard(
    'the host reads the record, and gets reports',
    async ({ hidDevice, host, address, until }) => {
      await failsWith('invalid-state', hidDevice.register(KEYBOARD));
      await failsWith('not-connected', hidDevice.sendReport(keyboardReport()));
      const { name, descriptor, bootDevice, subclass } = await host.describeCar();
      assert.deepEqual(
        [name, descriptor, bootDevice, subclass],
        ['Keys', KEYBOARD.descriptor, true, 0x40],
      );

      await hidDevice.connect(address);
      await failsWith('already-connected', hidDevice.connect(address));
      await failsWith('too-large', hidDevice.sendReport(new Uint8Array(1_000).fill(1)));
      await failsWith('invalid-argument', hidDevice.sendReport(bytes(9, 0)));
      await Promise.all([
        hidDevice.sendReport(keyboardReport('space')),
        hidDevice.sendReport(keyboardReport()),
      ]);

      await until(() => assert.equal(host.reports.length, 2));
      assert.deepEqual(await host.keys(), [['space'], []]);
    },
  );

  asKeyboard(
    "the host's requests get reports, or handshakes",
    async ({ bluetooth, hidDevice, host }) => {
      await host.connect();
      const answering = bluetooth.on('hidDevice.request').subscribe(({ request }) => {
        void hidDevice.respond(
          request.kind === 'getReport' ? keyboardReport('enter') : 'invalidParameter',
        );
      });
      const getReport = (reportId) =>
        host.ask({ kind: 'getReport', reportType: 'input', reportId, maxBytes: 4 });

      assert.deepEqual((await getReport(1)).data, bytes(1, 0, 0, 0x28));
      assert.deepEqual(await getReport(7), handshake('invalidReportId'));
      assert.deepEqual(
        await host.ask({ kind: 'setReport', reportType: 'output', data: bytes(1, 2) }),
        handshake('invalidParameter'),
      );
      assert.deepEqual((await host.ask({ kind: 'getProtocol' })).data, bytes(1));
      assert.deepEqual(
        await host.ask({ kind: 'setProtocol', protocol: 'boot' }),
        handshake('successful'),
      );
      assert.deepEqual((await host.ask({ kind: 'getProtocol' })).data, bytes(0));
      await failsWith('invalid-argument', hidDevice.sendReport(bytes(1, 0)));

      const output = firstValueFrom(bluetooth.on('hidDevice.output'));
      host.send('interrupt', { kind: 'data', reportType: 'output', data: bytes(1, 4) });
      assert.deepEqual((await output).data, bytes(1, 4));
      answering.unsubscribe();
    },
  );

  asKeyboard(
    'the device unplugs its cable, and forgets the host',
    async ({ bluetooth, hidDevice, host, address, until }) => {
      await hidDevice.connect(address);

      await hidDevice.unplug();

      await until(() =>
        assert.deepEqual([host.isUnplugged, isPaired(bluetooth, address)], [true, false]),
      );
    },
  );
}

export function hidHostContract(test, rig) {
  const scenario = leakFree(test, rig);

  /** Runs with the car as a host, and the peer as a remote that has not connected. */
  const asHost = (title, run) =>
    scenario(title, async (parts) => {
      const remote = await parts.peer.actAsRemote();
      const { hidHost } = parts.bluetooth;
      await hidHost.init();
      await run({ ...parts, remote, hidHost });
      await hidHost.deinit();
      await parts.until(() => assert.equal(remote.isConnected, false));
      await remote.switchOff();
    });

  scenario('a HID host needs init', async ({ bluetooth: { hidHost }, address }) => {
    await failsWith('invalid-state', hidHost.connect(address));
    await failsWith('invalid-state', hidHost.describe(address));
    await failsWith('invalid-state', hidHost.getProtocol(address));
  });

  asHost(
    'the key that wakes a remote is not lost, and keys work in both protocols',
    async ({ bluetooth, hidHost, remote, address, until }) => {
      const keys = [];
      const listening = bluetooth.on('hidHost.input').subscribe(({ pressed, protocol }) => {
        keys.push(...pressed.map((usage) => `${keyOf(usage)} by ${protocol}`));
      });

      await remote.tap('playPause');
      await until(() => assert.deepEqual(keys, ['playPause by report']));
      await hidHost.setProtocol(address, 'boot');
      await remote.tap('left');

      await until(() => assert.deepEqual(keys, ['playPause by report', 'left by boot']));
      assert.equal(await hidHost.getProtocol(address), 'boot');
      listening.unsubscribe();
    },
  );

  asHost(
    'the host reads and sets reports, and is told of each handshake error',
    async ({ hidHost, remote, address, until }) => {
      assert.deepEqual((await hidHost.describe(address)).descriptor, REMOTE_DESCRIPTOR);
      await failsWith('not-connected', hidHost.getProtocol(address));
      await hidHost.connect(address);
      await failsWith('already-connected', hidHost.connect(address));

      await hidHost.setReport(address, 'output', bytes(1, 5));
      assert.deepEqual(await hidHost.getReport(address, 'output', { reportId: 1 }), bytes(1, 5));
      await hidHost.sendData(address, bytes(1, 2));
      await until(() => assert.equal(remote.lamps, 2));

      await failsWith('too-large', hidHost.setReport(address, 'output', new Uint8Array(1_000)));
      await failsWith('not-found', hidHost.getReport(address, 'input', { reportId: 9 }));
      await failsWith('not-implemented', hidHost.setReport(address, 'feature', bytes(1)));
      await failsWith('invalid-argument', hidHost.setReport(address, 'output', bytes(1)));
      remote.fault = 'notReady';
      await failsWith('busy', hidHost.getProtocol(address));
      remote.fault = 'fatal';
      await failsWith('failed', hidHost.getProtocol(address));
    },
  );

  asHost(
    'a remote that vanishes fails the request under way',
    async ({ hidHost, remote, address, vanish, reappear }) => {
      await hidHost.connect(address);
      remote.fault = 'silence';
      // On a slow machine, the request's own limit can come before the end of the link.
      const asking = assert.rejects(hidHost.getProtocol(address), {
        error: /^(not-connected|timeout)$/,
      });

      await vanish();

      await asking;
      await reappear();
    },
  );

  asHost(
    'the host unplugs the cable, and forgets the remote',
    async ({ bluetooth, hidHost, remote, address, until }) => {
      await hidHost.connect(address);

      await hidHost.unplug(address);

      await until(() =>
        assert.deepEqual([remote.isUnplugged, isPaired(bluetooth, address)], [true, false]),
      );
    },
  );
}
