import { expect, test } from '@jest/globals';

import { MAX_WAITING_PACKETS } from '../../../machines/module/socket.js';
import { MAX_BODY_BYTES } from '../../../protocols/module/limits.js';
import { scriptedHost } from './rig.js';

const OK = 'CMDRSP:OK';
const WAITING = 'EVT:TCP CLIENT FD:0, RECVED LENGTH:1 DATA,FROM FD:0';

async function withSocket(settings) {
  const host = scriptedHost(settings);
  const opening = host.module.net.connectTcp('127.0.0.1', 7000);
  host.say('EVT:TCP CLIENT PORT:1,SOCKET ID:0,CONNECTED TO SERVER', OK);
  const received: string[] = [];
  host.module.net.received(await opening).subscribe({
    next: ({ data }) => received.push(String(Buffer.from(data))),
    complete: () => received.push('end'),
  });
  host.sent.length = 0;
  return { ...host, received };
}

test('packets are fetched in order, and one that is gone does not hold up the rest', async () => {
  const { say, clock, sent, received, snapshot } = await withSocket();
  say(WAITING, WAITING, WAITING);
  say('a', OK);
  say('CMDRSP:ERROR');
  clock.advance(500);
  say('c', OK);
  expect(sent).toEqual([0, 1, 2].map((index) => `AT+IPDATARECV=1,0,0,${index},1\r\n`));
  expect(received).toEqual(['a', 'c']);
  expect(snapshot('module.socket:0').context.counters.missedPackets).toBe(1);
});

test('a socket that crashed goes on with the right packet number, until a reset ends it', async () => {
  const { module, say, clock, sent, received } = await withSocket();
  say(WAITING);
  say('a', OK);
  module.bridge.crash('module.socket:0');
  clock.advance(20);
  say(WAITING);
  say('b', OK);
  expect(sent.at(-1)).toBe('AT+IPDATARECV=1,0,0,1,1\r\n');

  void module.system.reset();
  say(OK);
  expect(received).toEqual(['a', 'b', 'end']);
});

test('a flood of announcements is bounded', async () => {
  const { say, snapshot } = await withSocket();
  say(...Array(MAX_WAITING_PACKETS + 5).fill(WAITING));
  expect(snapshot('module.socket:0').context.counters.missedPackets).toBe(5);
});

test('fetching can be left to the user', async () => {
  const { say, sent, heardOf } = await withSocket({ fetchesData: false });
  say(WAITING, WAITING);
  expect(heardOf('module.dataWaiting')).toMatchObject([{ index: 0 }, { index: 1 }]);
  expect(sent).toEqual([]);
});

test('a body past the limit is refused, and the link stays in step', async () => {
  const { module, say } = scriptedHost();
  const body = module.web.httpGet('http://localhost/');
  const next = module.sendAt('AT+NEXT');
  say(`EVT: GET SUCCESS, resp data len ${MAX_BODY_BYTES + 1}`);
  for (let length = 0; length < MAX_BODY_BYTES; length += 1_024) say('x'.repeat(1_024));
  say('x', OK);
  await expect(body).rejects.toMatchObject({ status: 'too-long' });
  say('mine', OK);
  expect((await next).lines).toEqual(['mine']);
});

test('two sockets opened at once each get their own number, though both are reported late', async () => {
  const { module, say } = scriptedHost();
  const sockets = Promise.all([7000, 7001].map((port) => module.net.connectTcp('127.0.0.1', port)));
  say(OK);
  say(OK);
  say(...[3, 4].map((id) => `EVT:TCP CLIENT PORT:1,SOCKET ID:${id},CONNECTED TO SERVER`));

  expect(await sockets).toMatchObject([{ socket: 3 }, { socket: 4 }]);
});
