import { describe, expect, test } from '@jest/globals';

import { simulatedReceiver } from '../../../api/testing.js';

const sequences = (rx) => rx.delivered.map((packet) => packet.sequence);
const lastFates = (rx, count) => rx.fates.slice(-count).map(({ fate, reason }) => reason ?? fate);

function agreed({ secured = false, ...terms } = {}, options = {}) {
  const rx = simulatedReceiver(options);
  rx.associate({ secured });
  if (secured) rx.handshake();
  rx.addBlockAck(terms);
  return rx;
}

test('puts frames back in order', () => {
  const rx = simulatedReceiver();
  rx.associate();
  rx.addBlockAck({ tid: 0, start: 0 });
  rx.data({ tid: 0, sequence: 1 });
  rx.data({ tid: 0, sequence: 0 });
  rx.clock.advance(10);

  expect(rx.delivered.map((packet) => packet.sequence)).toEqual([0, 1]);
});

describe.each([false, true])('an agreement, secured: %p', (secured) => {
  test('reorders across the wrap, and numbers frames by itself', () => {
    const rx = agreed({ secured, tid: 5, start: 4094 });
    rx.data({ tid: 5 });
    for (const sequence of [0, 4095, undefined]) rx.data({ tid: 5, sequence });

    expect(sequences(rx)).toEqual([4094, 4095, 0, 1]);
  });

  test('gives a hole up after 50 ms, and drops the frame that then comes', () => {
    const rx = agreed({ secured });
    const held = rx.data({ sequence: 1 });
    rx.clock.advance(49);
    expect([rx.delivered, rx.state.blockAck]).toMatchObject([
      [],
      { 0: { active: { window: 'timingHole' } } },
    ]);

    rx.clock.advance(1);
    rx.data({ sequence: 0 });
    expect(rx.delivered).toMatchObject([{ sequence: 1, time: 50 }]);
    expect(rx.fates.slice(-2)).toMatchObject([
      { frame: held, held: { awaited: 0, milliseconds: 50, releasedBy: 'timeout' } },
      { reason: 'behind-window' },
    ]);
  });

  test('is moved by a BAR, and emptied by a DELBA', () => {
    const rx = agreed({ secured });
    for (const sequence of [1, 3]) rx.data({ sequence });
    rx.blockAckRequest({ start: 1 });
    expect(sequences(rx)).toEqual([1]);

    rx.deleteBlockAck();
    expect([sequences(rx), rx.state.blockAck]).toEqual([[1, 3], { 0: 'none' }]);
  });

  test('may begin again from a lower number', () => {
    const rx = agreed({ secured, start: 100 });
    rx.data();
    rx.addBlockAck({ start: 7 });
    rx.data();

    expect(sequences(rx)).toEqual([100, 7]);
  });
});

test('an agreement ends when it is idle for its time limit', () => {
  const rx = agreed({ inactivityMs: 1024 });
  rx.clock.advance(1_100);

  expect(rx.state.blockAck).toEqual({ 0: 'none' });
});

test('a secured port passes nothing, then EAPOL, then what is protected and fresh, then nothing', () => {
  const rx = simulatedReceiver();
  const steps = [];
  const send = (frame?) => steps.push([rx.state.port, rx.data(frame) && lastFates(rx, 1)[0]]);
  send();
  rx.associate({ secured: true });
  send();
  send({ type: 0x888e });
  rx.handshake();
  send({ protected: false });
  send({ payload: 'secret' });
  send({ packetNumber: 1 });
  expect(rx.state.handshake).toBe('established');
  rx.handshake();
  send({ packetNumber: 1 });
  rx.deauthenticate();
  send();

  expect(steps).toEqual([
    ['closed', 'not-associated'],
    ['controlled', 'port-controlled'],
    ['controlled', 'delivered'],
    ['open', 'unprotected'],
    ['open', 'delivered'],
    ['open', 'replay'],
    ['open', 'delivered'],
    ['closed', 'not-associated'],
  ]);
  expect(rx.delivered.map(({ payload }) => `${payload}`)).toEqual(['data', 'secret', 'data']);
});

test.each([false, true])('fragments are joined, or given up (secured: %p)', (secured) => {
  const rx = agreed({ secured, tid: 1 }, { fragmentTimeoutMs: 20 });
  rx.data({ moreFragments: true, payload: 'two ' });
  rx.data({ fragment: 1, payload: 'parts' });
  rx.data({ moreFragments: true });
  rx.clock.advance(20);

  expect(rx.delivered).toMatchObject([{ sequence: 0, payload: Buffer.from('two parts') }]);
  expect(lastFates(rx, 3)).toEqual(['reassembled', 'delivered', 'fragment-incomplete']);
});

test('a retry of a frame that came is a duplicate, and a raw frame takes the same way', () => {
  const rx = agreed();
  rx.data({ sequence: 0 });
  rx.data({ sequence: 0, retry: true });
  rx.raw(
    Buffer.from(
      '08010000 020000000001 020000000002 020000000001 0000 aaaa030000000806 ff'.replaceAll(
        ' ',
        '',
      ),
      'hex',
    ),
  );
  rx.raw(Uint8Array.of(8));

  expect(lastFates(rx, 4)).toEqual(['delivered', 'duplicate', 'delivered', 'malformed']);
  expect(rx.delivered.at(-1).type).toBe(0x0806);
});

test('a station sleeps, polls and wakes', () => {
  const rx = agreed();
  const releases = [];
  rx.system.bus.register('power.release', ({ occasion }) => releases.push(occasion));
  rx.powerSave(true);
  rx.data();
  rx.psPoll();
  rx.psPoll();
  expect(rx.state.power).toBe('dozing');

  rx.powerSave(false);
  expect([rx.state.power, releases]).toEqual(['awake', ['poll', 'poll', 'awake']]);
});

test('with mitigation, frames wait in the ring for the interrupt', () => {
  const rx = agreed({}, { mitigationMs: 2 });
  rx.data();
  expect([rx.state.interrupt, sequences(rx)]).toEqual(['mitigating', []]);

  rx.clock.advance(2);
  expect([rx.state.interrupt, sequences(rx)]).toEqual(['idle', [0]]);
});

test.each([
  ['sequence must be a whole number from 0 to 4095, not 4096', (rx) => rx.data({ sequence: 4096 })],
  ['tid must be a whole number from 0 to 15, not -1', (rx) => rx.addBlockAck({ tid: -1 })],
  ['start must be a whole number', (rx) => rx.blockAckRequest({})],
  ['needs associate({ secured: true })', (rx) => rx.handshake()],
  ['reorderTimeoutMs must be a number', () => simulatedReceiver({ reorderTimeoutMs: NaN })],
])('says: %s', (message, misuse) => {
  expect(() => misuse(simulatedReceiver())).toThrow(message);
});
