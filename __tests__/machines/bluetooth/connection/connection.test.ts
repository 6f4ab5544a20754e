import { expect, test } from '@jest/globals';
import { createActor } from 'xstate';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import {
  CONNECT_TIMEOUT_MS,
  connectionMachine,
  DISCONNECT_TIMEOUT_MS,
} from '../../../../machines/bluetooth/connection/connection.js';
import { parseConnectionId } from '../../../../machines/bluetooth/connection/events.js';
import { HEADPHONES } from '../../../../sim/bluetooth/identities.js';
import { parked } from '../../../support/story.js';

const id = `avrcp:${HEADPHONES.address}`;
const open = { type: 'connection.open', id };
const close = { type: 'connection.close', id };

function besideHeadphones() {
  const rig = parked();
  const headphones = rig.phone.nearby.addHeadphones({ paired: true });
  const story = () =>
    [...rig.events('connection.changed'), ...rig.events('connection.closed')]
      .filter((event) => event.id === id)
      .map(({ state, reason }) => state ?? `closed: ${reason}`);
  return { ...rig, headphones, story };
}

test('a connection goes through its four states, and its actor then leaves', () => {
  const { send, story, bridge } = besideHeadphones();

  send(open);
  send(close);

  expect(story()).toEqual(['connecting', 'connected', 'disconnecting', 'closed: local']);
  expect(bridge.actor(`connection:${id}`)).toBeUndefined();
});

test('a second connect is refused, and harms nothing', () => {
  const { bridge, outcomeOf, story } = besideHeadphones();

  bridge.send(open);

  expect(outcomeOf(open)).toBe('busy');
  expect(outcomeOf(open)).toBe('already-connected');
  expect(story()).toEqual(['connecting', 'connected']);
});

test('closing what is not open is refused', () => {
  expect(besideHeadphones().outcomeOf(close)).toBe('not-connected');
});

test('an attempt can be cancelled', () => {
  const { headphones, send, story } = besideHeadphones();
  headphones.leave();

  send(open);
  send(close, 60_000);

  expect(story()).toEqual(['connecting', 'disconnecting', 'closed: cancelled']);
});

test.each([
  ['is away', 'unreachable', ({ headphones }) => headphones.leave()],
  ['has no adapter to use', 'invalid-state', ({ phone }) => phone.stack.setRunning(false)],
  [
    'uses a disabled profile',
    'invalid-state',
    ({ send }) => send({ type: 'bluetooth.disable', profile: 'avrcp' }),
  ],
])('a device that %s ends the attempt with "%s"', (_, reason, arrange) => {
  const rig = besideHeadphones();
  arrange(rig);

  rig.send(open, 6_000);

  expect(rig.story().at(-1)).toBe(`closed: ${reason}`);
});

test.each([
  [`hfp:${HEADPHONES.address}`, 'not-implemented'],
  ['avrcp:11:22:33:44:55:66', 'not-found'],
  ['avrcp:kitchen', 'invalid-argument'],
])('opening %s ends with "%s"', (other, reason) => {
  const events = besideHeadphones().send({ type: 'connection.open', id: other });

  expect(events).toContainEqual(expect.objectContaining({ id: other, reason }));
});

test.each([
  ['disconnect', 'remote'],
  ['leave', 'lost'],
])('when the device does "%s", the reason is "%s"', (action, reason) => {
  const { headphones, send, story, clock } = besideHeadphones();
  send(open);

  headphones[action]();
  clock.advance(3_000);

  expect(story().at(-1)).toBe(`closed: ${reason}`);
});

test('disabling a profile closes it, and keeps the device from opening it', () => {
  const { headphones, send, clock } = besideHeadphones();
  send(open);

  send({ type: 'bluetooth.disable', profile: 'avrcp' });
  expect(headphones.profiles).toEqual([]);
  headphones.disconnect();
  headphones.connect();
  clock.advance(1_000);

  expect(headphones.profiles).toEqual(['a2dpSource']);
});

test('a stack that never answers cannot keep it waiting', () => {
  const clock = new VirtualClock();
  const actor = createActor(connectionMachine, { clock, input: { id } });
  const events: unknown[] = [];
  actor.on('*', (event) => events.push(event));
  actor.start().send({ type: 'bluetooth.adapter', adapter: {}, profiles: ['avrcp'] });

  actor.send(open);
  clock.advance(CONNECT_TIMEOUT_MS + DISCONNECT_TIMEOUT_MS);

  expect(events).toContainEqual(expect.objectContaining({ type: 'stack.disconnect' }));
  expect(events.at(-1)).toMatchObject({ type: 'connection.closed', reason: 'timeout' });
});

test('an id can name a channel', () => {
  expect(parseConnectionId('l2cap:00:AA:01:01:00:01:4097')).toMatchObject({
    profile: 'l2cap',
    address: '00:AA:01:01:00:01',
    channel: 4097,
  });
});
