import type { Duplex } from 'node:stream';

import { WebSocket } from 'ws';

import {
  type Inspectable,
  InspectedSystems,
} from '../../actors/inspector/pipeline/inspected-systems.js';
import { StatelyFeed } from '../../actors/inspector/pipeline/stately-feed.js';
import type { Clock, TimerHandle } from '../../actors/kernel/clock.js';
import { backOffDelay } from '../../machines/kernel/back-off.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { type Address, formatAddress } from '../../protocols/inspector/listen-address.js';
import { codeOf, messageOf } from '../../protocols/kernel/failure.js';
import { stream } from './web-sockets.js';

const RETRY = { firstMs: 500, longestMs: 10_000 };
const HANDSHAKE_LIMIT_MS = 5_000;

/** Sends inspection events to the server of `@statelyai/inspect/server`, whenever it is up. Returns its stop. */
export function relayToStately(
  address: Address,
  systems: Record<string, Inspectable>,
  clock: Clock,
  tell: (notice: Notice) => void,
): () => void {
  const url = `ws://${formatAddress(address)}`;
  const feed = new StatelyFeed(new InspectedSystems(systems), clock, { droppedEvents: 0 });
  let failures = 0;
  let isStopped = false;
  let retry: TimerHandle | undefined;
  let webSocket: WebSocket;

  const connect = (): void => {
    let socket: Duplex;
    webSocket = new WebSocket(url, {
      handshakeTimeout: HANDSHAKE_LIMIT_MS,
      perMessageDeflate: false,
    })
      .on('upgrade', (response) => (socket = response.socket))
      .on('open', () => {
        failures = 0;
        tell(notice('info', `Relaying to the Stately inspector at ${url}`));
        stream(feed, webSocket, socket);
      })
      .on('error', (error) => {
        if (failures > 1 || isStopped) return;
        failures = 1;
        tell(
          notice(
            'warn',
            `Waiting for a Stately inspector server at ${url} (${codeOf(error) ?? messageOf(error)})`,
          ),
        );
      })
      .on('close', () => {
        if (!isStopped) retry = clock.setTimeout(connect, backOffDelay(++failures, RETRY));
      });
  };
  connect();
  return () => {
    isStopped = true;
    clock.clearTimeout(retry);
    webSocket.terminate();
  };
}
