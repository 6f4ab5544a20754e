import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

import type { Clock, TimerHandle } from '../../actors/kernel/clock.js';

export const MAX_CONNECTIONS = 64;
/** For a request's head to arrive, and again for its body. */
const REQUEST_WAIT_MS = 10_000;
/** For a client to read on in an answer. Node.js may wait twice this long. */
const READER_WAIT_MS = 14_000;

/** Keeps clients that say nothing from holding the places of those that do. */
export class Connections {
  readonly #open = new Set<Duplex>();
  /** Those that owe a request or its body, the longest first. */
  readonly #waiting = new Map<Duplex, TimerHandle>();

  constructor(
    server: Server,
    private readonly clock: Clock,
    private readonly counters: { refusedRequests: number; droppedConnections: number },
  ) {
    server
      .setTimeout(READER_WAIT_MS)
      .on('connection', (socket) => this.#admit(socket))
      .on('request', (request, response) => this.#serve(request, response))
      .on('upgrade', (_request, socket) => this.#stopWaiting(socket));
  }

  #admit(socket: Duplex): void {
    if (this.#open.size >= MAX_CONNECTIONS) {
      const [longestIdle] = this.#waiting.keys();
      if (!longestIdle) {
        this.counters.refusedRequests++;
        return void socket.destroy();
      }
      this.#drop(longestIdle);
    }
    this.#open.add(socket.on('close', () => this.#forget(socket)));
    this.#waitFor(socket);
  }

  #serve({ method, socket }: IncomingMessage, response: ServerResponse): void {
    if (method === 'POST') this.#waitFor(socket);
    else this.#stopWaiting(socket);
    response.on('close', () => this.#waitFor(socket));
  }

  #waitFor(socket: Duplex): void {
    this.#stopWaiting(socket);
    if (!this.#open.has(socket)) return;
    const timer = this.clock.setTimeout(() => this.#drop(socket), REQUEST_WAIT_MS);
    this.#waiting.set(socket, timer);
  }

  #stopWaiting(socket: Duplex): void {
    this.clock.clearTimeout(this.#waiting.get(socket));
    this.#waiting.delete(socket);
  }

  #drop(socket: Duplex): void {
    this.counters.droppedConnections++;
    this.#forget(socket);
    socket.destroy();
  }

  #forget(socket: Duplex): void {
    this.#open.delete(socket);
    this.#stopWaiting(socket);
  }
}
