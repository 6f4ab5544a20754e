// One story, told in order: the built daemon, a simulated car, and a phone on the real BlueZ.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';

import { childrenOf, isRunning } from '../support/processes.js';
import { loudFrames, tone } from '../support/tone.js';
import { startDaemon } from './rig/daemon.js';
import { peer } from './rig/peer.js';
import {
  carSide,
  eventually,
  peerSide,
  resetAdapters,
  startBluealsa,
  startBluetoothd,
  stopBluetoothd,
} from './rig/services.js';

describe('music', () => {
  let daemon, player, carAlsa, phoneAlsa;

  const radioShows = (text: string) =>
    eventually(() => assert.ok(daemon.car.radio.display.includes(text), daemon.car.radio.display));
  const speaker = () =>
    eventually(() => childrenOf(daemon.pid, 'bluealsa-aplay')[0] ?? assert.fail());
  const window = (open: boolean) =>
    eventually(() => {
      const { Discoverable, Pairable } = carSide.adapter!.properties;
      assert.deepEqual([Discoverable, Pairable], [open, open]);
    });

  /** The radio asks the changer to play, after a stop if need be, and must have its answers. */
  async function radioGetsAnswers() {
    const { bus, radio } = daemon.car;
    for (const source of radio.source === 'changer' ? ['tuner', 'changer'] : ['changer']) {
      const seen = bus.frames.length;
      radio.select(source);
      await eventually(() =>
        assert.ok(bus.frames.slice(seen).some(({ hex }) => /^18 .. 68 39/.test(hex))),
      );
    }
    assert.deepEqual([radio.hasChanger, radio.drops], [true, 0]);
  }

  async function soundArrives() {
    const heard = () =>
      existsSync(daemon.soundFile) ? loudFrames(readFileSync(daemon.soundFile)) : 0;
    await speaker();
    rmSync(daemon.soundFile, { force: true });
    let sound;
    await eventually(async () => {
      if (!sound || sound.destroyed) sound = await peer.openSound();
      if (sound.writableLength === 0) sound.write(tone(12_000));
      assert.ok(heard() > 24_000, `${heard()} frames of the tone have arrived`);
    });
    sound.destroy();
  }

  before(async () => {
    await resetAdapters({ firstConnectFails: true });
    await stopBluetoothd();
    daemon = startDaemon();
  });

  after(async () => {
    await daemon.stop('SIGKILL');
    await Promise.all([carAlsa?.stop(), phoneAlsa?.stop()]);
  });

  test('without bluetoothd, the daemon says so and answers the radio', async () => {
    await daemon.logged(/bluetoothd is not running/);
    daemon.car.ignition('on');
    await eventually(() => assert.ok(daemon.car.radio.hasChanger));
    await radioGetsAnswers();
  });

  test('without BlueALSA, the daemon says so and answers the radio', async () => {
    await startBluetoothd();
    await daemon.logged(/BlueALSA does not answer/);
    await radioGetsAnswers();
  });

  test('a phone finds the car and pairs, and the window closes', async () => {
    [carAlsa, phoneAlsa] = await Promise.all([
      startBluealsa(carSide, 'a2dp-sink'),
      startBluealsa(peerSide, 'a2dp-source'),
    ]);
    player = await peer.startPlayer();
    await window(true);
    await peer.registerAgent();
    await peer.pair();
    // BlueZ 5.66 fails this first connect, and leaves the rest to the daemon.
    peer.connect().catch(() => undefined);

    await daemon.logged(/Paired with 00:AA:01:01:00:01/);
    assert.equal(peer.car.Name, 'BMW');
    await window(false);
  });

  test("the phone's sound reaches the ALSA device", soundArrives);

  test('the phone plays, and its title is on the radio', async () => {
    await eventually(() => assert.equal(player.status, 'Playing'));
    await radioShows('Lab Song');
  });

  test("the wheel skips one of the phone's tracks", async () => {
    daemon.car.wheel.tap('next');
    daemon.finishGesture();
    await radioShows('Joga');
    assert.equal(player.trackNumber, 2);
  });

  test('the phone pauses when the radio leaves the changer', async () => {
    daemon.car.radio.select('tuner');
    await eventually(() => assert.equal(player.status, 'Paused'));
  });

  test('the sound returns after BlueALSA has restarted', async () => {
    const old = await speaker();
    await carAlsa.stop();
    await eventually(() => assert.ok(!isRunning(old)));
    await radioGetsAnswers();
    carAlsa = await startBluealsa(carSide, 'a2dp-sink');
    await soundArrives();
  });

  test('the phone is called again after bluetoothd has restarted', async () => {
    await stopBluetoothd();
    await radioGetsAnswers();
    await startBluetoothd();
    player = await peer.startPlayer();

    await radioShows('Lab Song');
    await soundArrives();
    await window(false);
  });

  test('no child outlives a daemon that is killed', async () => {
    const child = await speaker();
    await daemon.stop('SIGKILL');
    await eventually(() => assert.ok(!isRunning(child)));
  });
});
