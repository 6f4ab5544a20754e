import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { promisify } from 'node:util';

import { codeOf } from '../../protocols/kernel/failure.js';
import type { Endpoint } from '../../protocols/module/calls.js';
import type { ChannelHost } from './channel.js';

/** One TCP segment on Ethernet, which is what a module hands over at a time. */
const PACKET_BYTES = 1_460;

export async function openTcpClient(host: ChannelHost, to: Endpoint): Promise<void> {
  const { handle, signal } = host;
  const address = await host.guard.resolve(to.address);
  signal.throwIfAborted();
  const socket = connect({ host: address, port: to.port, noDelay: true });
  carry(socket, host);
  await once(socket, 'connect', { signal });
  host.report({ type: 'net.opened', handle, port: socket.localPort ?? 0 });
}

export async function openTcpServer(host: ChannelHost, port: number): Promise<void> {
  const { handle, guard, signal } = host;
  const server = createServer({ noDelay: true }, (socket) => {
    if (!guard.admits(socket.remoteAddress ?? '')) return void socket.destroy();
    const peer = host.spawn();
    carry(socket, peer);
    host.report({ type: 'net.accepted', handle: peer.handle, server: handle });
  });
  server.on('error', () => undefined).listen({ port, host: guard.bindAddress, signal });
  await once(server, 'listening', { signal });
  host.report({ type: 'net.opened', handle, port: (server.address() as AddressInfo).port });
}

export async function openUdp(host: ChannelHost, port: number): Promise<void> {
  const { handle, guard, signal } = host;
  const socket = createSocket({ type: 'udp4', signal }, (data, { address, port: fromPort }) => {
    if (data.length === 0 || !guard.admits(address)) return;
    host.report({
      type: 'net.received',
      handle,
      data: new Uint8Array(data),
      from: { address, port: fromPort },
    });
  });
  socket.on('error', () => undefined);
  const bind = (to: number): Promise<unknown> =>
    once(socket.bind(to, guard.bindAddress), 'listening', { signal });
  // A client may name its server's port, which a real module, on an address of its own, has free.
  await bind(port).catch((error: unknown) => {
    if (codeOf(error) !== 'EADDRINUSE') throw error;
    return bind(0);
  });
  const send = promisify<Uint8Array, number, string, number>(socket.send.bind(socket));
  host.offer({
    async send(data, to) {
      if (to) await send(data, to.port, await guard.resolve(to.address));
    },
  });
  host.report({ type: 'net.opened', handle, port: socket.address().port });
}

/** Delivers one packet for each `resume`, so that a fast peer waits for a slow host. */
function carry(socket: Socket, { handle, signal, report, offer }: ChannelHost): void {
  let mayDeliver = true;
  const deliver = (): void => {
    if (!mayDeliver) return;
    const data = socket.read(Math.min(socket.readableLength, PACKET_BYTES)) as Buffer | null;
    if (!data) return;
    mayDeliver = false;
    report({ type: 'net.received', handle, data: new Uint8Array(data) });
  };
  signal.addEventListener('abort', () => socket.destroy());
  // A failure ends the socket, and is reported as that.
  socket.on('error', () => undefined).on('readable', deliver);
  socket.on('close', () => report({ type: 'net.ended', handle }));
  const write = promisify<Uint8Array>(socket.write.bind(socket));
  offer({
    send: (data) => write(data),
    resume() {
      mayDeliver = true;
      setImmediate(deliver);
    },
  });
}
