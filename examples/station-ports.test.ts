import { expect, test } from '@jest/globals';
import { simulatedReceiver } from 'dashbridge/testing';

test('a secured port passes data only after the handshake', () => {
  const rx = simulatedReceiver();
  rx.associate({ secured: true });
  const early = rx.data({ payload: 'too early' });
  expect(rx.state.port).toBe('controlled');

  rx.handshake();
  rx.data({ payload: 'hello' });

  expect(rx.state.port).toBe('open');
  expect(rx.fates.find(({ frame }) => frame === early)?.reason).toBe('port-controlled');
  expect(rx.delivered.map(({ payload }) => String(payload))).toEqual(['hello']);
});
