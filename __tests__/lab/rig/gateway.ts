// The peer's side of calls: the simulated phone's AT replies on a real RFCOMM channel, and a real PBAP server.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { defineActor } from '../../../actors/kernel/subsystem.js';
import { variant } from '../../../io/bluetooth/dbus/bus-connection.js';
import { SocketStream } from '../../../io/bluetooth/dbus/socket-stream.js';
import { SERVICES } from '../../../protocols/bluetooth/uuids.js';
import { simGatewayMachine } from '../../../sim/bluetooth/hfp/gateway.js';
import { CAR_ADDRESS, clock, eventually, peerSide, startService } from './services.js';

const PROFILE = '/lab/gateway';
const PROFILES = {
  service: 'org.bluez',
  path: '/org/bluez',
  interface: 'org.bluez.ProfileManager1',
};

/** An Android phone, which leaves its callers' names to the phonebook. */
export async function startGateway() {
  const world = new ActorSystem(clock);
  world.add({
    name: 'calls',
    actors: [defineActor('gateway', simGatewayMachine, { flavour: 'android' })],
  });
  const commands: string[] = [];
  let socket: SocketStream | undefined;
  world.bus.traffic.subscribe(({ event }) => {
    if (event.type !== 'sim.gateway.says' || !socket?.writable) return;
    for (const line of event.lines) socket.write(`\r\n${line}\r\n`);
  });

  function serve(fd: number) {
    const current = (socket = new SocketStream(fd));
    let unfinished = '';
    for (const up of [false, true]) world.send({ type: 'sim.gateway.link', up });
    current.on('error', () => undefined);
    current.on(
      'close',
      () => socket === current && world.send({ type: 'sim.gateway.link', up: false }),
    );
    current.on('data', (bytes) => {
      const lines = (unfinished + bytes).split('\r');
      unfinished = lines.pop()!;
      commands.push(...lines);
      for (const line of lines) world.send({ type: 'sim.gateway.command', line });
    });
  }

  const { bus } = peerSide;
  // A profile shows on both adapters, so BlueZ may also connect it the wrong way round.
  const isOurs = (device: string) => device.startsWith(peerSide.adapter!.path);
  bus.serve(PROFILE, 'org.bluez.Profile1', {
    NewConnection: {
      handle: ({ args: [device, fd], takeDescriptor }) =>
        isOurs(device) && serve(takeDescriptor(fd)),
    },
    RequestDisconnection: { handle: ({ args: [device] }) => isOurs(device) && socket?.destroy() },
    Release: { handle: () => undefined },
  });
  const options = [['RequireAuthorization', variant('b', false)]];
  await bus.call(PROFILES, 'RegisterProfile', {
    signature: 'osa{sv}',
    body: [PROFILE, SERVICES.audioGateway, options],
  });

  return {
    commands,
    act: (action) => world.send(action),
    calls: () => world.snapshot('gateway', simGatewayMachine).context.calls,
    /** Connects from the phone's side, unless the car is quicker. */
    connect: () =>
      eventually(async () => {
        if (socket?.destroyed === false) return;
        await bus.call(peerSide.device(CAR_ADDRESS)!, 'ConnectProfile', {
          signature: 's',
          body: [SERVICES.handsFree],
        });
      }),
    async stop() {
      socket?.destroy();
      await world.stop();
      await bus.call(PROFILES, 'UnregisterProfile', { signature: 'o', body: [PROFILE] });
    },
  };
}

/** obexd, serving the cards of each folder. */
export async function startPhonebook(folders: Record<string, string[]>) {
  const home = mkdtempSync(join(tmpdir(), 'phone-'));
  for (const [name, cards] of Object.entries(folders)) {
    const folder = join(home, 'phonebook/telecom', name);
    mkdirSync(folder, { recursive: true });
    for (const [index, card] of cards.entries()) writeFileSync(join(folder, `${index}.vcf`), card);
  }
  const service = startService(
    'obexd-phone',
    '/usr/libexec/bluetooth/obexd',
    ['-n', '-d', '-p', 'bluetooth,filesystem,pbap'],
    {
      HOME: home,
      DBUS_SESSION_BUS_ADDRESS: 'unix:path=/run/dbus/system_bus_socket',
    },
  );
  await eventually(() =>
    assert.ok(String(peerSide.adapter?.properties.UUIDs).includes(SERVICES.phonebookServer)),
  );
  return service;
}
