import { describe, expect, test } from '@jest/globals';

import { EXCHANGES } from './documented-replies.js';
import { scriptedHost, wire } from './rig.js';

describe.each(EXCHANGES.map((exchange) => [exchange.sent.split('\r')[0], exchange]))(
  '%s',
  (_, { call, sent, reply, means }) => {
    async function play(host, chunks) {
      host.sent.length = 0;
      const answer = call(host.module);
      for (const chunk of chunks) host.receive(chunk);
      expect([await answer, Buffer.from(host.sent.join(''), 'latin1').toString()]).toEqual([
        means,
        sent,
      ]);
    }

    test('is understood whole, byte by byte, and cut at every place', async () => {
      const host = scriptedHost({ autoReconnect: false });
      const bytes = wire(...reply);
      await play(
        host,
        [...bytes].map((byte) => Uint8Array.of(byte)),
      );
      for (let cut = 0; cut < bytes.length; cut++) {
        await play(host, [bytes.subarray(0, cut), bytes.subarray(cut)]);
      }
    });

    test('is understood with an event before any of its lines, and the event is heard', async () => {
      const host = scriptedHost({ autoReconnect: false });
      for (const index of reply.keys()) {
        await play(host, [
          wire(...reply.toSpliced(index, 0, 'EVT:recv packet 7 save too long,discard')),
        ]);
      }
      expect(host.heardOf('module.dataDiscarded')).toHaveLength(reply.length);
    });
  },
);
