import type { CallNamed, SocketPath } from '../../protocols/module/calls.js';
import type { SocketKind } from '../../protocols/module/reports.js';

/** The vendor's AT guide names a limit, but no number. `peer` counts the clients of all servers together. */
const SOCKET_LIMITS = { client: 4, server: 2, peer: 4, udp: 4 } as const;

export interface Socket {
  fd: number;
  handle: string;
  kind: SocketKind | 'peer';
  /** The descriptor that commands name it by: a peer's server, or its own. */
  owner: number;
}

export const KIND_OPENED_BY = {
  TCPSTART: 'client',
  SERVERSTART: 'server',
  UDPSTART: 'udp',
} as const;

export function hasRoom(table: readonly Socket[], kind: Socket['kind']): boolean {
  return table.filter((socket) => socket.kind === kind).length < SOCKET_LIMITS[kind];
}

/** All kinds share one range of descriptors, and the lowest free one is used. */
export function newSocket(
  table: readonly Socket[],
  handle: string,
  kind: Socket['kind'],
  owner?: number,
): Socket {
  let fd = 0;
  while (table.some((socket) => socket.fd === fd)) fd++;
  return { fd, handle, kind, owner: owner ?? fd };
}

/** The socket that data on this path goes through. */
export function socketOnPath(table: readonly Socket[], path: SocketPath): Socket | undefined {
  if (!('peer' in path)) return table.find(({ fd, kind }) => fd === path.socket && kind === 'udp');
  const wanted = path.role === 'server' ? 'peer' : 'client';
  return table.find(
    ({ fd, kind, owner }) => kind === wanted && owner === path.socket && fd === path.peer,
  );
}

/** A server takes its peers along, and a peer may be closed as a client. */
export function socketsClosedBy(
  table: readonly Socket[],
  call: CallNamed<'TCPCLOSE' | 'UDPCLOSE'>,
): Socket[] {
  const kinds =
    call.name === 'UDPCLOSE' ? ['udp'] : call.role === 'server' ? ['server'] : ['client', 'peer'];
  if (!table.some(({ fd, kind }) => fd === call.socket && kinds.includes(kind))) return [];
  return table.filter(({ fd, owner }) => fd === call.socket || owner === call.socket);
}
