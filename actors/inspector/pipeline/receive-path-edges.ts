// The Wi-Fi machines are joined by the receive path's functions, not by the bus, so no type tells
// who talks to whom. A test holds this table to what a simulated station really sends.
import { type MapEdge, namesEvent } from '../../../protocols/inspector/system-map.js';
import type { InspectedActor } from './inspected-systems.js';

/** By the ids of their machines. */
const PATH: [from: string, to: string, events: string[]][] = [
  ['receiveInterrupt', 'wifiStation', ['station.*', 'power.*']],
  ['receiveInterrupt', 'wifiHandshake', ['handshake.*']],
  ['receiveInterrupt', 'blockAckRecipient', ['agreement.*', 'window.held']],
  ['receiveInterrupt', 'blockAckOriginator', ['agreement.*']],
  ['receiveInterrupt', 'tkipCountermeasures', ['*']],
  ['wifiHandshake', 'wifiStation', ['station.authorised']],
  ['wifiStation', 'blockAckRecipient', ['agreement.ended']],
  ['receiveInterrupt', 'simConnection', ['connection.*']],
  ['receiveInterrupt', 'simAuthenticator', ['authenticator.*']],
  ['simAuthenticator', 'wifiHandshake', ['handshake.message1', 'handshake.message3']],
  ['wifiStation', 'simAccessPoint', ['ap.occupied', 'ap.emptied']],
  ['wifiStation', 'simConnection', ['connection.opened']],
  [
    'simConnection',
    'wifiStation',
    ['station.authenticating', 'station.associating', 'station.left'],
  ],
  ['simConnection', 'networkDevice', ['carrier.*']],
  ['simConnection', 'blockAckOriginator', ['agreement.wanted']],
  ['simConnection', 'blockAckRecipient', ['agreement.ended']],
];

/** `receiver:peer`, from an id such as `recipient:receiver:peer:tid`. */
const linkOf = ({ id }: InspectedActor): string | undefined =>
  /:(.+:(?:[\da-f]{2}:){5}[\da-f]{2})(?::\d+)?$/.exec(id)?.[1];

/** They are on the same radio, and neither belongs to another peer. */
function areJoined(one: InspectedActor, other: InspectedActor): boolean {
  const [link, otherLink] = [linkOf(one), linkOf(other)];
  const isSameRadio = one.home === other.home && one.info.parent === other.info.parent;
  return isSameRadio && (!link || !otherLink || link === otherLink);
}

export function receivePathEdges(actors: InspectedActor[]): MapEdge[] {
  const running = (machine: string) => actors.filter(({ info }) => info.machine === machine);
  return PATH.flatMap(([sender, listener, names]) =>
    running(listener).flatMap((to) => {
      const events = (to.info.logic.events as string[]).filter(
        (type) => !type.startsWith('xstate.') && names.some((name) => namesEvent(name, type)),
      );
      return running(sender)
        .filter((from) => areJoined(from, to))
        .map((from) => ({ from: from.id, to: to.id, events }));
    }),
  );
}
