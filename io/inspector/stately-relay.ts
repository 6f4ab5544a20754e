import type { Duplex } from 'node:stream';

import { Observable } from 'rxjs';
import { WebSocket } from 'ws';

import {
  type Inspectable,
  InspectedSystems,
} from '../../actors/inspector/pipeline/inspected-systems.js';
import { StatelyFeed } from '../../actors/inspector/pipeline/stately-feed.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { retryWithBackOff } from '../../actors/kernel/retry-with-back-off.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { type Address, formatAddress } from '../../protocols/inspector/listen-address.js';
import { codeOf, messageOf } from '../../protocols/kernel/failure.js';
import { stream } from './web-sockets.js';

const RETRY = { firstMs: 500, longestMs: 10_000 };
const HANDSHAKE_LIMIT_MS = 5_000;

/** Sends inspection events to the server of `@statelyai/inspect/server`, whenever it is up. Returns its stop. */
export async function relayToStately(
  address: Address,
  systems: Record<string, Inspectable>,
  clock: Clock,
  tell: (notice: Notice) => void,
): Promise<() => void> {
  const url = `ws://${formatAddress(address)}`;
  const feed = await StatelyFeed.load(new InspectedSystems(systems), clock, { droppedEvents: 0 });
  const tellFirstFailure = (error: unknown, failures: number): void => {
    const cause = codeOf(error) ?? messageOf(error);
    if (failures === 1)
      tell(notice('warn', `Waiting for a Stately inspector server at ${url} (${cause})`));
  };
  const relaying = connectionTo(url)
    .pipe(retryWithBackOff(clock, RETRY, tellFirstFailure))
    .subscribe(({ webSocket, socket }) => {
      tell(notice('info', `Relaying to the Stately inspector at ${url}`));
      stream(feed, webSocket, socket);
    });
  return () => relaying.unsubscribe();
}

/** Gives the connection once it is open, and fails when it ends. */
function connectionTo(url: string): Observable<{ webSocket: WebSocket; socket: Duplex }> {
  return new Observable((subscriber) => {
    let socket: Duplex;
    const webSocket = new WebSocket(url, {
      handshakeTimeout: HANDSHAKE_LIMIT_MS,
      perMessageDeflate: false,
    })
      .on('upgrade', (response) => (socket = response.socket))
      .on('open', () => subscriber.next({ webSocket, socket }))
      .on('error', (error) => subscriber.error(error))
      .on('close', () => subscriber.error(new Error('it closed the connection')));
    return () => webSocket.terminate();
  });
}
