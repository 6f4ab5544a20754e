// One story, told in order: the built daemon, a simulated car, and a phone behind the real BlueALSA and obexd.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';

import { phonebookPort } from '../../actors/bluetooth/pipeline/phonebook-port.js';
import { obexCardSource } from '../../io/bluetooth/pbap/obex-source.js';
import { writeCard } from '../../sim/bluetooth/pbap/card-writer.js';
import { checkPhonebookPort, CONTACTS } from '../io/bluetooth/pbap/port-contract.js';
import { childrenOf, isRunning } from '../support/processes.js';
import { startDaemon } from './rig/daemon.js';
import { startGateway, startPhonebook } from './rig/gateway.js';
import { peer } from './rig/peer.js';
import { carSide, eventually, PEER_ADDRESS, resetAdapters, startBluealsa } from './rig/services.js';

describe('calls', () => {
  const wire = join(mkdtempSync(join(tmpdir(), 'wire-')), 'muted');
  let daemon, gateway, phonebook, carAlsa;

  const radioShows = (text: string) =>
    eventually(() => assert.equal(daemon.car.radio.display, text));
  const callsAre = (...statuses: string[]) =>
    eventually(() =>
      assert.deepEqual(
        gateway.calls().map(({ status }) => status),
        statuses,
      ),
    );
  const lampIs = (green: string) =>
    eventually(() => assert.equal(daemon.car.telephone.shown.lamps.green, green));
  const mutedIs = (isMuted: boolean) => eventually(() => assert.equal(existsSync(wire), isMuted));

  function tap(key: string) {
    daemon.car.wheel.tap(key);
    daemon.finishGesture();
  }

  before(async () => {
    await resetAdapters();
    daemon = startDaemon({
      config: `[telephone]\nmute_command = ["touch", "${wire}"]\nunmute_command = ["rm", "-f", "${wire}"]\n`,
    });
    [carAlsa, gateway, phonebook] = await Promise.all([
      startBluealsa(carSide, 'hfp-hf'),
      startGateway(),
      startPhonebook({ pb: CONTACTS.map((contact) => writeCard('iphone', contact)), cch: [] }),
    ]);
    daemon.car.ignition('on');
    await eventually(() => assert.ok(daemon.car.radio.hasChanger));
    daemon.car.radio.select('changer');
  });

  after(async () => {
    await daemon.stop('SIGKILL');
    await Promise.all([carAlsa.stop(), gateway.stop(), phonebook.stop()]);
  });

  test('a phone pairs, the bridge adopts the link that BlueALSA made, and the green lamp lights', async () => {
    await peer.registerAgent();
    await eventually(() => assert.ok(carSide.adapter!.properties.Discoverable));
    await peer.pair();
    await lampIs('on');
    assert.equal(gateway.commands[0], 'AT+BRSF=116');
    assert.ok(gateway.commands.includes('AT+CLIP=1'));
  });

  test("a call rings on the car's speaker, mutes the radio, and shows the caller's name from the phonebook", async () => {
    await daemon.logged(/phonebook has 3 numbers/);
    gateway.act({ type: 'sim.call.ring', number: '01632960002' });
    await radioShows('Garage');
    await lampIs('flashing');
    await mutedIs(true);
    await eventually(() => assert.ok(readFileSync(daemon.soundFile).some(Boolean)));
  });

  test('the wheel answers it and hangs up', async () => {
    tap('talk');
    await callsAre('active');
    await lampIs('on');
    tap('talk');
    await callsAre();
    await mutedIs(false);
  });

  test('a contact is chosen with R/T and dialled', async () => {
    tap('rt');
    await radioShows('Backerei');
    tap('talk');
    await callsAre('alerting');
    assert.ok(gateway.commands.includes('ATD+441632960004;'));
    gateway.act({ type: 'sim.call.pickUp' });
    await mutedIs(true);
  });

  test('when BlueALSA dies in the call the radio is let go, and when it returns the call is found again', async () => {
    await carAlsa.stop();
    await lampIs('off');
    await mutedIs(false);
    carAlsa = await startBluealsa(carSide, 'hfp-hf');
    await gateway.connect();
    await mutedIs(true);
    await radioShows('Backerei');
  });

  test('a shutdown in the call unmutes the radio, and takes obexd along', async () => {
    const obexd = await eventually(() => childrenOf(daemon.pid, 'obexd')[0] ?? assert.fail());
    assert.equal(await daemon.stop(), 0);
    assert.equal(existsSync(wire), false);
    await eventually(() => assert.ok(!isRunning(obexd)));
  });

  test("obexd keeps the phonebook port's contract", () =>
    checkPhonebookPort(phonebookPort(obexCardSource(carSide)), PEER_ADDRESS, eventually));
});
