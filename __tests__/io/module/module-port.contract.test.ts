import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';

import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { WifiModule } from '../../../actors/module/client/wifi-module.js';
import { realClock } from '../../../io/kernel/real-clock.js';
import { serialPort } from '../../../io/kernel/serial-port.js';
import { hostNetwork } from '../../../io/module/host-network.js';
import { serialModule } from '../../../io/module/serial-module.js';
import { startChip } from '../../../sim/module/chip.js';
import { PacedClock } from '../../../sim/kernel/paced-clock.js';
import { simulatedModule } from '../../../sim/module/simulation.js';
import { HOME_NETWORK } from '../../../sim/wifi/neighbourhood.js';
import { eventually } from '../../support/eventually.js';
import { patientClock } from '../../support/patient-clock.js';
import { nullModem } from './null-modem.js';

const LOOPBACK = '127.0.0.1';
const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Every byte value, and the protocol's own words. */
const awkward = (length) =>
  new Uint8Array(
    Buffer.alloc(
      length,
      Buffer.concat([
        Buffer.from('CMDRSP:ERROR\r\nCMDRSP:OK\r\n'),
        Uint8Array.from(Array(256).keys()),
      ]),
    ),
  );

async function listening(server) {
  await once(server.listen(0, LOOPBACK), 'listening');
  cleanUps.push(() => void server.close());
  return server.address().port;
}

async function overPseudoTerminal() {
  const cable = nullModem();
  const clock = new PacedClock(realClock());
  const world = new ActorSystem(clock);
  const line = serialPort('uart', { path: cable.device, baudRate: 115_200 });
  startChip({ world, seed: 1 }, line, hostNetwork());
  await new Promise((resolve) => {
    line.events.subscribe(resolve);
    line.commands['uart.open']();
  });
  cleanUps.push(
    cable.close,
    () => clock.stop(),
    () => world.stop(),
  );
  return serialModule(cable.host);
}

describe.each([
  ['in process', () => simulatedModule(realClock(), { network: hostNetwork() }).port],
  ['over a pseudo-terminal', overPseudoTerminal],
])('host and module %s', (_, openPort) => {
  let module, net, web;
  beforeEach(async () => {
    module = WifiModule.open(await openPort(), patientClock());
    cleanUps.push(() => module.close());
    ({ net, web } = module);
    await net.setDataPath(true);
  });

  function collect(socket) {
    const packets = [];
    net.received(socket).subscribe((packet) => packets.push(packet));
    return { packets, bytes: () => Buffer.concat(packets.map(({ data }) => data)) };
  }

  test('scan, join, reset', async () => {
    const { ssid, passphrase, gateway } = HOME_NETWORK;
    const names = (await module.wlan.scan()).map((network) => network.ssid);
    expect(names).toEqual(
      expect.arrayContaining([ssid, expect.stringMatching(/^(?=.* )(?=.*[^ -~])/)]),
    );
    expect(await module.wlan.connect(ssid, passphrase)).toMatchObject({ gateway });
    module.wlan.setAutoReconnect(false);
    await module.system.reset();
    expect(await module.wlan.isUp('STA')).toBe(false);
  });

  test('a TCP client gets 64 KiB of any bytes back from an echo server', async () => {
    const socket = await net.connectTcp(
      LOOPBACK,
      await listening(createServer((peer) => peer.pipe(peer))),
    );
    const { bytes } = collect(socket);
    await net.send(socket, awkward(65_536));
    await eventually(() => expect(bytes().length).toBe(65_536));
    expect(bytes().equals(awkward(65_536))).toBe(true);
  });

  test('what a server sends before hanging up all arrives, and a later send fails', async () => {
    const server = createServer((peer) => peer.once('data', () => peer.end(awkward(40_000))));
    const socket = await net.connectTcp(LOOPBACK, await listening(server));
    const { bytes } = collect(socket);
    await net.send(socket, 'go');
    await eventually(() => expect(bytes().equals(awkward(40_000))).toBe(true));
    await eventually(() =>
      expect(net.send(socket, 'x')).rejects.toMatchObject({ status: 'error' }),
    );
    await net.closeSocket(socket);
    expect(module.bridge.actor('module.socket:0')).toBeUndefined();
  });

  test('a TCP server tells its peers apart, and closes them with itself', async () => {
    const server = await net.listenTcp(0);
    const { packets } = collect(server);
    const peers = ['one', 'two'].map((word) => {
      const peer = connect(server.port, LOOPBACK);
      peer.write(word);
      return once(peer, 'data').then(
        async ([answer]) => (await once(peer, 'close'), String(answer)),
      );
    });
    await eventually(() => expect(packets).toHaveLength(2));
    for (const { peer, data } of packets) await net.send(server, `${Buffer.from(data)}!`, peer);
    await net.closeSocket(server);
    expect(await Promise.all(peers)).toEqual(['one!', 'two!']);
  });

  test.each([
    ['any port', () => 0],
    ["its server's port", (server) => server.address().port],
  ])('a UDP socket opened with %s hears the answer to its datagram', async (_, portFor) => {
    const echo = createSocket('udp4', (data, from) => echo.send(data, from.port, from.address));
    await once(echo.bind(0, LOOPBACK), 'listening');
    cleanUps.push(() => void echo.close());
    const socket = await net.openUdp(portFor(echo));
    const { bytes } = collect(socket);
    await net.send(socket, awkward(300), echo.address());
    await eventually(() => expect(bytes().equals(awkward(300))).toBe(true));
  });

  test('HTTP bodies come in pieces of 1024 bytes, by every command', async () => {
    const server = createHttpServer(async (request, response) => {
      const body = Buffer.concat(await request.toArray());
      response.statusCode = request.url === '/' ? 200 : 404;
      response.setHeader(
        'X-Seen',
        `${request.headers['content-type']} ${request.headers['x-car']}`,
      );
      response.setHeader('EVT', 'WLAN STA CONNECTED');
      response.end(request.method === 'POST' ? body : awkward(2_500));
    });
    const url = `http://localhost:${await listening(server)}/`;
    const heard = [];
    module
      .on('module.data', 'module.associated')
      .subscribe(({ data, type }) => heard.push(data?.length ?? type));

    expect(await web.httpGet(url)).toMatchObject({ status: 200, body: awkward(2_500) });
    expect((await web.httpRequest(url)).body).toEqual(awkward(2_500));
    expect(await web.httpPost(url, awkward(2_500), 'text/xml')).toMatchObject({
      headers: { 'x-seen': 'text/xml undefined' },
      body: awkward(2_500),
    });
    expect(heard).toEqual(Array(3).fill([1_024, 1_024, 452]).flat());
    const posted = await web.httpRequest(url, { body: '', headers: { 'X-Car': 'E46' } });
    expect(posted.headers['x-seen']).toBe('undefined E46');
    expect(await web.httpHead(`${url}missing`)).toMatchObject({ status: 404 });
    await expect(web.httpGet(`${url}missing`)).rejects.toThrow('status 404');
  });

  // Linux takes 0.0.0.0 for this machine, so a broken guard would reach only the test's own server.
  test('nothing goes to an address that is not loopback', async () => {
    let visits = 0;
    const port = await listening(createServer((peer) => (visits++, peer.destroy())));
    const udp = await net.openUdp(0);
    const outcomes = await Promise.allSettled([
      net.connectTcp('0.0.0.0', port),
      net.send(udp, 'x', { address: '0.0.0.0', port }),
      web.httpGet(`http://0.0.0.0:${port}/`),
      web.mqttConnect(`0.0.0.0:${port}`),
    ]);
    expect(outcomes.map(({ reason }) => reason?.status)).toEqual(Array(4).fill('error'));
    expect(visits).toBe(0);
  });
});
