// What SPP and L2CAP do on any stack. The simulated one runs it in Jest, and BlueZ in the lab.
//
// `rig()` gives `bluetooth`, the paired `peer` and its `address`, `until` to wait for a condition,
// `handles` to count descriptors, and `vanish` and `reappear` for the peer's radio.
import assert from 'node:assert/strict';
import { once } from 'node:events';

export const failsWith = (error: string, call: Promise<unknown>) => assert.rejects(call, { error });

/** Declares tests that must leave as many descriptors open as they found. */
export function leakFree(test, rig) {
  return (title: string, run) =>
    test(title, async () => {
      const { handles, until } = rig();
      const before = handles();
      await run(rig());
      await until(() => assert.ok(handles() <= before, `${handles() - before} are left open`));
    });
}

const pattern = (length: number) => Buffer.from(Array.from({ length }, (_, index) => index % 251));
const echo = (socket) => socket.pipe(socket);
const closed = (socket) => new Promise((resolve) => socket.once('close', resolve));

export function streamsContract(test, rig) {
  const scenario = leakFree(test, rig);

  scenario(
    'a call before init is refused, and so is a second init',
    async ({ bluetooth, address }) => {
      const { spp, l2cap } = bluetooth;
      await failsWith('invalid-state', spp.connect(address, 1));
      await failsWith('invalid-state', spp.listen({ name: 'Early' }, echo));
      await failsWith('invalid-state', spp.discover(address));
      await failsWith('invalid-state', spp.deinit());
      await failsWith('invalid-state', l2cap.connect(address, 0x1001));
      await failsWith('invalid-state', l2cap.listen({ psm: 0x1001 }, echo));

      await Promise.all([spp.init(), l2cap.init()]);

      await failsWith('invalid-state', spp.init());
      await failsWith('not-found', spp.closeServers());
    },
  );

  scenario(
    'the peer finds a serial port by a name that looks like markup',
    async ({ bluetooth, peer }) => {
      const name = 'Écho <a b="c"/> & co';
      const server = await bluetooth.spp.listen({ name }, echo);

      const found = (await peer.discover()).filter((service) => service.name === name);
      assert.deepEqual(found, [{ name, channel: server.channel }]);
      await failsWith('busy', bluetooth.spp.listen({ name, channel: server.channel }, echo));

      await server.close();
      assert.deepEqual(await peer.discover(), []);
      await failsWith('not-found', server.close());
    },
  );

  scenario(
    "the car finds the peer's serial port, and may connect to it once",
    async ({ bluetooth, peer, address }) => {
      const { spp } = bluetooth;
      const server = await peer.listen('spp', { channel: 9, name: 'Logger' }, echo);
      assert.deepEqual(await spp.discover(address), [{ channel: 9, name: 'Logger' }]);

      const connecting = spp.connect(address, 9);
      await failsWith('busy', spp.connect(address, 9));
      const socket = await connecting;
      await failsWith('already-connected', spp.connect(address, 9));
      await failsWith('rejected', spp.connect(address, 10));

      socket.write('hello');
      assert.equal(String((await once(socket, 'data'))[0]), 'hello');
      await closed(socket.end().resume());
      await server.close();
    },
  );

  for (const [profile, channel] of [
    ['spp', 5],
    ['l2cap', 0x1005],
  ]) {
    const listen = (bluetooth, onSocket) =>
      bluetooth[profile].listen(
        profile === 'spp' ? { name: 'Test', channel } : { psm: channel },
        onSocket,
      );

    scenario(
      `${profile}: a reader that pauses holds the writer back, and loses nothing`,
      async ({ bluetooth, peer, stalls }) => {
        let reader;
        const server = await listen(bluetooth, (socket) => (reader = socket));
        const writer = await peer.connect(profile, channel);
        const piece = pattern(600);
        let written = 0;
        let isStopping = false;
        const writing = (async () => {
          while (!isStopping) {
            written += piece.length;
            if (!writer.write(piece)) await once(writer, 'drain');
          }
          writer.end();
        })();

        await stalls(() => written);
        assert.ok(written < 2_000_000, `${written} bytes were taken with nobody reading`);
        isStopping = true;
        const chunks = [];
        const ended = once(
          reader.on('data', (chunk) => chunks.push(chunk)),
          'end',
        );
        await writing;
        // The writer has ended, with much of its data still on the way.
        reader.pause();
        await stalls(() => chunks.length);
        reader.resume();
        await ended;

        const received = Buffer.concat(chunks);
        assert.equal(received.length, written);
        assert.ok(received.equals(Buffer.alloc(written, piece)));
        await server.close();
      },
    );

    scenario(
      `${profile}: a full reader still gets what had arrived when the writer gave up`,
      async ({ bluetooth, peer, stalls, until }) => {
        let reader;
        const server = await listen(bluetooth, (socket) => (reader = socket));
        const writer = await peer.connect(profile, channel);
        const piece = pattern(600);
        for (let count = 0; count < 2_000; count++) writer.write(piece);
        await until(() => assert.ok(reader?.readableLength));
        await stalls(() => writer.writableLength);

        await closed(writer.destroy());
        const received = Buffer.concat(await reader.toArray());

        assert.ok(received.length > 0 && received.equals(Buffer.alloc(received.length, piece)));
        await server.close();
      },
    );

    scenario(
      `${profile}: what was sent before a close can still be read`,
      async ({ bluetooth, peer, address }) => {
        let farEnd;
        const server = await peer.listen(
          profile,
          { channel },
          (socket) => (farEnd = closed(socket.end('goodbye'))),
        );

        const socket = await bluetooth[profile].connect(address, channel);

        assert.equal(String(Buffer.concat(await socket.toArray())), 'goodbye');
        await farEnd;
        await server.close();
      },
    );

    scenario(
      `${profile}: a server closes its connections, and then itself`,
      async ({ bluetooth, peer, until }) => {
        const ends = [];
        const watching = ['connection.closed', 'server.closed'].map((type) =>
          bluetooth
            .on(type)
            .subscribe(({ id = '' }) => (id.endsWith(`:${channel}`) || !id) && ends.push(type)),
        );
        let accepted;
        await listen(bluetooth, (socket) => (accepted = socket));
        const farEnd = closed(await peer.connect(profile, channel));
        await until(() => assert.ok(accepted));

        await Promise.all([closed(accepted), bluetooth[profile].closeServers(), farEnd]);

        assert.deepEqual(ends, ['connection.closed', 'server.closed']);
        for (const each of watching) each.unsubscribe();
      },
    );
  }

  scenario(
    'L2CAP keeps packets apart, and refuses one past the MTU',
    async ({ bluetooth, peer, address, until }) => {
      const server = await peer.listen('l2cap', { channel: 0x1003 }, echo);
      const socket = await bluetooth.l2cap.connect(address, 0x1003);
      const packets = [pattern(1), pattern(socket.mtu), pattern(20)];
      const echoes = [];
      socket.on('data', (packet) => echoes.push(packet));

      for (const packet of packets) socket.write(packet);
      await until(() => assert.deepEqual(echoes, packets));
      socket.write(pattern(socket.mtu + 1));

      assert.equal((await once(socket, 'error'))[0].error, 'too-large');
      await server.close();
    },
  );

  scenario(
    'a peer that vanishes fails the writes under way',
    async ({ bluetooth, peer, address, vanish, reappear, until }) => {
      const farEnds = [];
      const keep = (socket) => farEnds.push(socket);
      const servers = [
        await peer.listen('spp', { channel: 6 }, keep),
        await peer.listen('l2cap', { channel: 0x1007 }, keep),
      ];
      const sockets = [
        await bluetooth.spp.connect(address, 6),
        await bluetooth.l2cap.connect(address, 0x1007),
      ];
      const errors = sockets.map(async (socket) => (await once(socket, 'error'))[0].error);
      const piece = pattern(600);
      for (const socket of sockets) for (let count = 0; count < 5_000; count++) socket.write(piece);
      await until(() => assert.equal(farEnds.filter((socket) => socket.readableLength).length, 2));

      await vanish();

      assert.deepEqual(await Promise.all(errors), ['not-connected', 'not-connected']);
      for (const socket of farEnds) socket.destroy();
      await Promise.all(servers.map((server) => server.close()));
      await reappear();
    },
  );

  scenario('deinit closes what is open', async ({ bluetooth, peer, address }) => {
    const server = await peer.listen('spp', { channel: 7 }, echo);
    await bluetooth.spp.listen({ name: 'Left open' }, echo);
    const socket = await bluetooth.spp.connect(address, 7);

    await Promise.all([closed(socket), bluetooth.spp.deinit(), bluetooth.l2cap.deinit()]);

    await failsWith('invalid-state', bluetooth.spp.connect(address, 7));
    await server.close();
  });
}
