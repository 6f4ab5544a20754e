import { filter, map, type Observable, takeUntil } from 'rxjs';

import type { AtCommand, Endpoint, SocketPath } from '../../../protocols/module/calls.js';
import type { PingReply, SocketKind } from '../../../protocols/module/reports.js';
import type { LinkCalls } from './link.js';

const REPORT_MS = 5_000;
const USUAL_PINGS = 4;

/** An unanswered ping prints nothing, and takes up to 2 s. */
export const pingLimitMs = (count = USUAL_PINGS): number => count * 2_000 + REPORT_MS;

/** The outcome of a series of pings. */
export interface PingSummary {
  sent: number;
  received: number;
  replies: PingReply[];
}

/** A socket that the Wi-Fi module has opened. */
export interface ModuleSocket {
  socket: number;
  kind: SocketKind;
  /** The module's own port. */
  port: number;
}

/** Whom to exchange data with: a server's peer by its descriptor, or a UDP peer by its address. */
export type Peer = number | Endpoint;

/** Ping, TCP and UDP. */
export class NetCalls {
  readonly #link: LinkCalls;

  constructor(link: LinkCalls) {
    this.#link = link;
  }

  /** Sockets, HTTP and MQTT work only while this is on. */
  async setDataPath(enabled: boolean): Promise<void> {
    await this.#link.call({ name: 'DATACTL', enabled });
  }

  /** Resolves when the module has sent them all, or `stopPing` is called. */
  ping(address: string, options: { count?: number; size?: number } = {}): Promise<PingSummary> {
    const { size, count = size === undefined ? undefined : USUAL_PINGS } = options;
    const replies: PingReply[] = [];
    const call = { name: 'STAPING', address, count, size } as const;
    return this.#link.reported(call, pingLimitMs(count), (event) => {
      if (event.type === 'module.pingReply') {
        const { type, ...reply } = event;
        replies.push(reply);
      }
      if (event.type === 'module.pingEnded')
        return { sent: event.sent, received: event.received, replies };
      return undefined;
    });
  }

  async stopPing(): Promise<void> {
    await this.#link.call({ name: 'STAPINGSTOP' });
  }

  connectTcp(address: string, port: number): Promise<ModuleSocket> {
    return this.#open('client', { name: 'TCPSTART', address, port });
  }

  listenTcp(port: number): Promise<ModuleSocket> {
    return this.#open('server', { name: 'SERVERSTART', port });
  }

  openUdp(port: number): Promise<ModuleSocket> {
    return this.#open('udp', { name: 'UDPSTART', port });
  }

  async closeSocket({ socket, kind }: ModuleSocket): Promise<void> {
    await this.#link.call(
      kind === 'udp' ? { name: 'UDPCLOSE', socket } : { name: 'TCPCLOSE', role: kind, socket },
    );
  }

  /** A TCP client needs no `peer`. */
  async send(from: ModuleSocket, data: Uint8Array | string, peer?: Peer): Promise<void> {
    const bytes = Buffer.from(data);
    await this.#link.call({ name: 'IPSEND', ...pathOf(from, peer), length: bytes.length }, bytes);
  }

  /** What the socket fetches by itself. It completes when the socket closes. */
  received({ socket }: ModuleSocket): Observable<{ peer: number; data: Uint8Array }> {
    const closed = this.#link
      .stream('module.socket.closed', 'module.restarted', 'module.portLost')
      .pipe(filter((event) => event.type !== 'module.socket.closed' || event.socket === socket));
    return this.#link.stream('module.socket.received').pipe(
      filter((event) => event.socket === socket),
      map(({ peer, data }) => ({ peer, data })),
      takeUntil(closed),
    );
  }

  /** Fetches a packet that `module.dataWaiting` announced, and that the socket left alone. */
  receive(
    at: ModuleSocket,
    packet: { index: number; length: number },
    peer?: Peer,
  ): Promise<Uint8Array> {
    const { index, length: size } = packet;
    return this.#link.ask(
      { name: 'IPDATARECV', ...pathOf(at, peer), index, size },
      ({ data }) => data,
    );
  }

  #open(kind: SocketKind, call: AtCommand): Promise<ModuleSocket> {
    return this.#link.reported(call, REPORT_MS, (event) =>
      event.type === 'module.socketOpened' && event.kind === kind
        ? { socket: event.socket, kind, port: event.port }
        : undefined,
    );
  }
}

function pathOf({ socket, kind }: ModuleSocket, peer: Peer = socket): SocketPath {
  const role = kind === 'server' ? 'server' : 'client';
  if (typeof peer === 'number') return { role, socket, peer };
  return { role, socket, address: peer.address, port: peer.port };
}
