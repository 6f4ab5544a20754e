import { once } from 'node:events';
import { closeSync, fstatSync } from 'node:fs';

import { afterEach, beforeEach, expect, test } from '@jest/globals';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { socketPathOf } from '../../../../io/bluetooth/dbus/bus-address.js';
import { BusConnection, NamedError } from '../../../../io/bluetooth/dbus/bus-connection.js';
import { SocketStream } from '../../../../io/bluetooth/dbus/socket-stream.js';
import { describeNeeding } from '../../../support/needs.js';
import { startPrivateBus } from '../../../support/private-bus.js';
import { scratchFolder } from '../../../support/scratch.js';
import { socketPair } from '../../../support/socket-pair.js';

test.each([
  ['unix:path=/run/bus', '/run/bus'],
  ['unix:abstract=/tmp/dbus-1,guid=ab', '\0/tmp/dbus-1'],
  ['tcp:host=localhost;unix:guid=ab,path=/a%20b', '/a b'],
])('the socket of %s is found', (address, path) => expect(socketPathOf(address)).toBe(path));

test('an address with no Unix socket is refused by name', () => {
  expect(() => socketPathOf('tcp:host=localhost')).toThrow('"tcp:host=localhost" names no Unix');
});

describeNeeding(['dbus-daemon'], 'on a private bus', () => {
  const target = { service: 'org.example', path: '/thing', interface: 'org.example.Thing' };
  const clock = new VirtualClock();
  let daemon, server, client;

  beforeEach(async () => {
    daemon = await startPrivateBus(scratchFolder());
    server = new BusConnection(clock, daemon.address);
    client = new BusConnection(clock, daemon.address);
    await server.client.requestName(target.service, 0);
  });
  afterEach(() => daemon.stop());

  /** Answers the next call with one end of a socket, and gives the other. */
  function answerWithSocket(beforeAnswering = () => undefined) {
    const { connection } = server.client;
    return new Promise((resolve) => {
      connection.prependListener('message', ({ member, serial, sender }) => {
        if (member !== 'Open') return;
        const [ours, theirs] = socketPair('packets');
        const reply = { type: 2, replySerial: serial, destination: sender, signature: 'h' };
        beforeAnswering();
        connection.message({ ...reply, serial: 1_000, body: [0], fds: [theirs] });
        closeSync(theirs);
        resolve(new SocketStream(ours));
      });
    });
  }

  test('a call gets its result, or its named error', async () => {
    server.serve(target.path, target.interface, {
      Double: { returns: 'u', handle: ({ args }) => args[0] * 2 },
      Refuse: { handle: () => Promise.reject(new NamedError('org.example.Error.No', 'never')) },
    });

    expect(await client.call(target, 'Double', { signature: 'u', body: [21] })).toBe(42);
    await expect(client.call(target, 'Refuse')).rejects.toMatchObject({
      dbusName: 'org.example.Error.No',
    });
  });

  test('a socket comes back in a reply', async () => {
    const answered = answerWithSocket();
    const [fd] = await client.callForDescriptors(target, 'Open');
    const near = new SocketStream(fd);

    near.resume().end('AT\r');

    expect(String(await once(await answered, 'data'))).toBe('AT\r');
  });

  test('a reply that comes too late leaks no descriptor', async () => {
    const answered = answerWithSocket(() => void clock.advance(1_000));

    await expect(client.callForDescriptors(target, 'Open', { timeoutMs: 1_000 })).rejects.toThrow(
      'org.example did not answer Open',
    );
    expect(await (await answered).toArray()).toEqual([]);
  });

  test('a method takes the descriptor that it is called with', async () => {
    const [ours, theirs] = socketPair('stream');
    const inode = fstatSync(theirs).ino;
    server.serve(target.path, target.interface, {
      Identify: {
        returns: 'd',
        handle: ({ args, takeDescriptor }) => {
          const fd = takeDescriptor(args[0]);
          const { ino } = fstatSync(fd);
          closeSync(fd);
          return ino;
        },
      },
    });

    const call = { signature: 'h', body: [0], fds: [theirs] };
    expect(await client.call(target, 'Identify', call)).toBe(inode);
    [ours, theirs].forEach((fd) => closeSync(fd));
  });

  test('calls fail when the bus goes away', async () => {
    server.serve(target.path, target.interface, {
      Hang: { handle: () => daemon.stop() },
    });

    await expect(client.call(target, 'Hang')).rejects.toThrow();
    await client.closed;
  });
});
