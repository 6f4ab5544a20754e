import { IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';

import type { WebSocket, WebSocketServer } from 'ws';

import type { Channel } from '../../actors/inspector/pipeline/broadcast.js';
import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { SoftwareTimer } from '../../actors/kernel/software-timer.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import type { Access } from './access.js';

export const MAX_CLIENTS = 16;
/** Clients have nothing to say, so anything longer ends the connection. */
const MAX_CLIENT_MESSAGE_BYTES = 4 * 1024;
/** A client that has not answered one ping by the time of the next is dropped. */
export const PING_EVERY_MS = 12_000;

/**
 * Node.js takes any offer to upgrade for a WebSocket, once there is a listener. Java's client and
 * `curl --http2` offer HTTP/2 with each ordinary request, and expect a plain answer.
 */
export class WebSocketOrPlainRequest extends IncomingMessage {
  declare private isOffered: boolean | null;

  get upgrade(): boolean {
    return !!this.isOffered && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(isOffered: boolean | null) {
    this.isOffered = isOffered;
  }
}

/** Streams a channel over a WebSocket until that closes. */
export function stream(channel: Channel, webSocket: WebSocket, socket: Duplex): void {
  const leave = channel.join({
    backlog: () => webSocket.bufferedAmount,
    send(messages) {
      // One system call for them all.
      socket.cork();
      for (const message of messages) webSocket.send(message);
      socket.uncork();
    },
  });
  webSocket.on('close', leave).on('error', () => webSocket.terminate());
}

/** Takes the requests that ask to become a WebSocket. `ws` is loaded for the first of them. */
export class WebSockets {
  #server: Promise<WebSocketServer> | undefined;

  constructor(
    private readonly access: Access,
    private readonly channels: ReadonlyMap<string, () => Channel | Promise<Channel>>,
    private readonly clock: Clock,
    private readonly counters: { refusedRequests: number; droppedConnections: number },
  ) {}

  async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    socket.on('error', () => socket.destroy());
    try {
      const { pathname } = this.access.check(request);
      const channel = await this.channels.get(pathname)?.();
      if (!channel) throw new Refusal(404, `There is no WebSocket at ${pathname}; try /inspect`);
      const server = await (this.#server ??= createServer());
      if (server.clients.size >= MAX_CLIENTS) {
        throw new Refusal(503, `${MAX_CLIENTS} clients are connected already; close one`);
      }
      server.handleUpgrade(request, socket, head, (client) => {
        this.#dropWhenStalled(client);
        stream(channel, client, socket);
      });
    } catch (error) {
      this.counters.refusedRequests++;
      refuse(socket, error instanceof Refusal ? error.status : 500, messageOf(error));
    }
  }

  async close(): Promise<void> {
    for (const client of (await this.#server)?.clients ?? []) client.terminate();
  }

  /** A ping waits behind what was sent before it, so only a client that reads can answer. */
  #dropWhenStalled(client: WebSocket): void {
    let hasAnswered = true;
    const timer = new SoftwareTimer(this.clock, { periodMs: PING_EVERY_MS, periodic: true }, () => {
      if (hasAnswered) {
        hasAnswered = false;
        return client.ping();
      }
      this.counters.droppedConnections++;
      timer.stop();
      client.terminate();
    });
    client.on('pong', () => (hasAnswered = true)).on('close', () => timer.stop());
    timer.start();
  }
}

async function createServer(): Promise<WebSocketServer> {
  const { WebSocketServer } = await import('ws');
  return new WebSocketServer({ noServer: true, maxPayload: MAX_CLIENT_MESSAGE_BYTES });
}

function refuse(socket: Duplex, status: number, error: string): void {
  const body = JSON.stringify({ error });
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
    'Connection: close',
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
