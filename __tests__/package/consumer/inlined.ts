// For each runner: the parts that come from ES-only packages, or that load on demand.
import { once } from 'node:events';

import { expect, test } from '@jest/globals';
import { startInspector } from 'dashbridge';
import { toDisplayText } from 'dashbridge/protocols';
import { simulatedBridge } from 'dashbridge/testing';
import { WebSocket } from 'ws';

test('text is transliterated', () => {
  expect(toDisplayText('東京', 'ascii')).toBe('DongJing');
});

test("the inspector serves its page, and Stately's events", async () => {
  const { bridge } = simulatedBridge({ strict: true });
  const inspector = await startInspector({ listen: '127.0.0.1:0', title: '', systems: { bridge } });
  const socket = new WebSocket(new URL('/inspect', inspector.url.replace('http', 'ws')));
  const [message] = await once(socket, 'message');
  const page = await fetch(inspector.url);
  await page.text();
  socket.close();
  await inspector.close();

  expect(String(message)).toContain('@xstate.actor');
  expect(page.status).toBe(200);
});
