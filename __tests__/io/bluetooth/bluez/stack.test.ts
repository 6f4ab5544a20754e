// The port's contract runs on the real BlueZ in __tests__/lab/stack.lab.ts.
import { afterEach, beforeEach, expect, test } from '@jest/globals';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { bluezStack } from '../../../../io/bluetooth/bluez/stack.js';
import { BluezSystem } from '../../../../io/bluetooth/bluez/system.js';
import { NamedError } from '../../../../io/bluetooth/dbus/bus-connection.js';
import { connectionOf } from '../../../../machines/bluetooth/connection/events.js';
import { SERVICES } from '../../../../protocols/bluetooth/uuids.js';
import { Secret } from '../../../../protocols/kernel/secret.js';
import { eventually } from '../../../support/eventually.js';
import { describeNeeding } from '../../../support/needs.js';
import { startPrivateBus } from '../../../support/private-bus.js';
import { scratchFolder } from '../../../support/scratch.js';
import { ADAPTER, ADDRESS, DEVICE, startFakeBluez } from './fake-bluez.js';

describeNeeding(['dbus-daemon'], 'the BlueZ port', () => {
  let clock, folder, daemon, bluez, system, stack, events;

  /** Waits for such an event, and drops it along with those before it. */
  const next = (fields) =>
    eventually(() => {
      expect(events).toContainEqual(expect.objectContaining(fields));
      const index = events.findIndex((event) =>
        expect.objectContaining(fields).asymmetricMatch(event),
      );
      return events.splice(0, index + 1).at(-1);
    });
  const call = (body) => stack.commands['stack.call']({ call: body });
  const connect = (profile) => stack.commands['stack.connect'](connectionOf(profile, ADDRESS));
  const adapterAppears = () => next({ type: 'stack.adapter', adapter: expect.anything() });

  function open(options = {}) {
    system = new BluezSystem(clock, { busAddress: daemon.address, ...options });
    stack = bluezStack(system);
    stack.events.subscribe((event) => events.push(event));
  }

  beforeEach(async () => {
    [clock, folder, events] = [new VirtualClock(), scratchFolder(), []];
    daemon = await startPrivateBus(folder);
    bluez = await startFakeBluez(clock, daemon.address);
    open();
    await adapterAppears();
  });
  afterEach(async () => {
    await system.close();
    await daemon.stop();
  });

  test('shows a passkey with its leading zeros, and reports the bond', async () => {
    await bluez.askAgent('DisplayPasskey', 'ouq', DEVICE, 4_207, 0);
    await next({ type: 'stack.asked', address: ADDRESS, kind: 'show', passkey: '004207' });

    bluez.change(DEVICE, { Paired: true });

    expect(await next({ type: 'stack.paired' })).toEqual({
      type: 'stack.paired',
      address: ADDRESS,
    });
  });

  test.each([
    ['RequestPinCode', 'pin', '0042'],
    ['RequestPasskey', 'passkey', 42],
  ])("answers %s with the user's code", async (method, kind, expected) => {
    const answer = bluez.askAgent(method, 'o', DEVICE);
    await next({ kind });

    call({ type: 'gap.answer', address: ADDRESS, accept: true, code: new Secret('0042') });

    expect(await answer).toBe(expected);
  });

  test.each([
    ['cancelled', () => bluez.askAgent('Cancel')],
    ['authentication-failed', () => bluez.change(DEVICE, { Connected: false })],
  ])('ends an open question as "%s" when the other side gives up', async (error, giveUp) => {
    const answer = bluez.askAgent('RequestConfirmation', 'ou', DEVICE, 1).catch((thrown) => thrown);
    await next({ kind: 'confirm', passkey: '000001' });

    await giveUp();

    expect(await next({ type: 'stack.paired' })).toMatchObject({ error });
    expect(await answer).toMatchObject({ dbusName: 'org.bluez.Error.Rejected' });
  });

  test('lets only a bonded device use a service', async () => {
    const authorize = () => bluez.askAgent('AuthorizeService', 'os', DEVICE, '110d');

    bluez.change(DEVICE, { Paired: true, Bonded: false });
    await expect(authorize()).rejects.toThrow('Not wanted');
    bluez.change(DEVICE, { Bonded: true });

    await expect(authorize()).resolves.toBeUndefined();
  });

  test.each([
    ['Remote', 'remote'],
    ['Timeout', 'lost'],
  ])('tells a newer BlueZ\'s reason %s as "%s"', async (given, reason) => {
    const body = [`org.bluez.Reason.${given}`, ''];
    bluez.bus.client.sendSignal(DEVICE, 'org.bluez.Device1', 'Disconnected', 'ss', body);
    bluez.change(DEVICE, { Connected: false });

    expect(await next({ type: 'stack.down' })).toMatchObject({ id: `link:${ADDRESS}`, reason });
  });

  test.each([
    ['InProgress', []],
    ['Failed', [true, false]],
  ])(
    'waits while BlueZ is busy with "%s", and frees only a stuck profile',
    async (name, expected) => {
      const busy = new NamedError(`org.bluez.Error.${name}`, 'br-connection-busy');
      const away = new NamedError('org.bluez.Error.Failed', 'br-connection-page-timeout');
      const blocked: unknown[] = [];
      bluez.failConnects([busy, busy, busy, away]);
      bluez.bus.client.connection.on('message', ({ member, body }) => {
        if (member === 'Set' && body[1] === 'Blocked') blocked.push(body[2]);
      });
      bluez.change(DEVICE, { Connected: false });
      await next({ type: 'stack.down' });

      connect('link');
      await eventually(() => {
        // Only the pause between attempts may pass, or a slow answer would time out.
        if (Object.keys(system.bus.client.cookies).length === 0) clock.advance(500);
        expect(events.at(-1)).toMatchObject({ type: 'stack.down', reason: 'unreachable' });
      });

      expect(blocked).toEqual(expected);
    },
  );

  const { audioSink, audioSource, audioGateway, handsFree, humanInterface } = SERVICES;
  test.each([
    ['a phone', 0x5a020c, [audioGateway, audioSink, audioSource], audioSource],
    ['a phone with no music', 0x5a020c, [audioGateway], audioGateway],
    ['headphones that can also send', 0x240418, [audioSource, audioSink], audioSink],
    ['a keyboard', 0x002540, [humanInterface], 'any bearer'],
  ])('calls %s by the profile that suits it', async (_, Class, UUIDs, expected) => {
    const calls = bluez.failConnects([
      new NamedError('org.bluez.Error.Failed', 'br-connection-page-timeout'),
    ]);
    bluez.change(ADAPTER, { UUIDs: [audioSink, audioSource, handsFree] });
    bluez.change(DEVICE, { Class, UUIDs, Connected: false });
    await next({ type: 'stack.down' });

    connect('link');

    await next({ type: 'stack.down', reason: 'unreachable' });
    expect(calls).toEqual([expected]);
  });

  test('names BlueALSA when sound is wanted without it', async () => {
    connect('a2dpSink');

    expect((await next({ reason: 'unsupported' })).detail).toContain('bluez-alsa-utils');
  });

  test('names an adapter that is configured but not there', async () => {
    await system.close();
    open({ adapter: 'hci7' });

    expect((await next({ problem: expect.stringContaining('hci7') })).adapter).toBeUndefined();
  });

  test('carries on after the bus itself has restarted', async () => {
    await daemon.stop();
    await next({ type: 'stack.down', reason: 'lost' });
    await next({ problem: expect.stringContaining('Cannot use D-Bus') });

    daemon = await startPrivateBus(folder);
    bluez = await startFakeBluez(clock, daemon.address);
    clock.advance(1_000);

    await adapterAppears();
    expect(await next({ type: 'stack.up' })).toMatchObject({ id: `link:${ADDRESS}` });
  });
});
