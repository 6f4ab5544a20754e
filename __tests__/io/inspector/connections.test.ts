import { once } from 'node:events';
import { connect } from 'node:net';

import { afterEach, expect, test } from '@jest/globals';
import { WebSocket } from 'ws';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { MAX_CONNECTIONS } from '../../../io/inspector/connections.js';
import { startInspector } from '../../../io/inspector/server.js';
import { MAX_CLIENTS, PING_EVERY_MS } from '../../../io/inspector/web-sockets.js';
import { ask, lampSystem } from '../../support/inspector.js';

let inspector;
afterEach(() => inspector.close());

async function serve() {
  const clock = new VirtualClock();
  const systems = { bridge: lampSystem().system };
  inspector = await startInspector({ listen: '127.0.0.1:0', title: 'Test', systems, clock });
  const { url, counters } = inspector;
  const open = async (text = '') => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => undefined);
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await once(socket.resume(), 'connect');
    socket.write(text);
    return { closed };
  };
  const watch = async (options) => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}api/feed`, options);
    await once(socket, 'open');
    return socket;
  };
  // An answer shows that the server has taken in what was sent before the question.
  const status = async () => (await ask(`${url}api/actors`)).status;
  return { clock, counters, open, watch, status };
}

test('WebSockets that stop reading lose their places within 30 s, and one that reads stays', async () => {
  const { clock, counters, watch } = await serve();
  const reader = await watch();
  for (let count = 1; count < MAX_CLIENTS; count++) (await watch()).pause();
  await expect(watch()).rejects.toThrow('503');

  clock.advance(PING_EVERY_MS);
  await once(reader, 'ping');
  reader.ping();
  await once(reader, 'pong');
  clock.advance(30_000 - PING_EVERY_MS);

  expect(counters.droppedConnections).toBe(MAX_CLIENTS - 1);
  await once(reader, 'ping');
  expect((await watch()).readyState).toBe(WebSocket.OPEN);
});

test.each([
  ['nothing', ''],
  ['half a head', 'GET /api/actors HTTP/1.1\r\nHo'],
  [
    'half a body',
    'POST /api/actors/lamp/events HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{',
  ],
])('a connection that sends %s is dropped within 30 s', async (_what, text) => {
  const { clock, counters, open, status } = await serve();
  const { closed } = await open(text);
  await status();
  expect(counters.droppedConnections).toBe(0);
  clock.advance(30_000);
  await closed;
  expect(counters.droppedConnections).toBeGreaterThan(0);
});

test('idle connections never shut out a request: the oldest makes room', async () => {
  const { open, status } = await serve();
  const oldest = await open();
  for (let count = 0; count < MAX_CONNECTIONS; count++) await open();
  expect(await status()).toBe(200);
  await oldest.closed;
});
