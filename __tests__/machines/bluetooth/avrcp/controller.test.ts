import { expect, jest, test } from '@jest/globals';
import { createActor } from 'xstate';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import {
  avrcpControllerMachine,
  MAX_WAITING_COMMANDS,
  RESPONSE_TIMEOUT_MS,
} from '../../../../machines/bluetooth/avrcp/controller.js';
import { PHONE } from '../../../../sim/bluetooth/identities.js';
import { parked, playing } from '../../../support/story.js';

const { address } = PHONE;
const tap = (key) => ({ type: 'avrcp.passThrough', address, key, action: 'tap' });
const register = (notification) => ({ type: 'avrcp.register', address, notification });

test('a command before AVRCP is connected is refused', () => {
  expect(parked().outcomeOf(tap('play'))).toBe('not-connected');
});

test('its state is the play status', () => {
  const { phone, stateOf } = playing();

  phone.player.stop();

  expect(stateOf(`avrcp:${address}`)).toEqual({
    connected: { playback: 'stopped', commands: 'idle' },
  });
});

test('what the phone lacks is "not implemented"', () => {
  const { outcomeOf } = playing();

  expect(outcomeOf(tap('eject'))).toBe('not-implemented');
  expect(outcomeOf(register('battery'))).toBe('not-implemented');
  expect(outcomeOf({ type: 'avrcp.setSettings', address, settings: { equalizer: 'on' } })).toBe(
    'not-implemented',
  );
});

test.each([-1, 128, 1.5, NaN])('a volume of %d is refused', (volume) => {
  // Strict would refuse NaN before the machine saw it.
  jest.spyOn(console, 'error').mockReturnValue();
  expect(playing({ strict: false }).outcomeOf({ type: 'avrcp.setVolume', address, volume })).toBe(
    'invalid-argument',
  );
});

test('quick presses all arrive, up to the limit of the queue', () => {
  const { bridge, phone, clock } = playing();
  phone.player.load(Array.from({ length: 40 }, (_, index) => ({ title: `Song ${index + 1}` })));

  for (let press = 0; press < MAX_WAITING_COMMANDS + 3; press++) bridge.send(tap('next'));
  clock.advance(1_000);

  expect(phone.player.trackNumber).toBe(1 + MAX_WAITING_COMMANDS);
  expect(bridge.actor(`avrcp:${address}`)?.ref?.getSnapshot().context.counters).toEqual({
    refusedCommands: 3,
  });
});

test('commands that get no response time out together', () => {
  const clock = new VirtualClock();
  const actor = createActor(avrcpControllerMachine, { clock, input: { address } });
  const failures: unknown[] = [];
  actor.on('bluetooth.failed', (failure) => failures.push(failure));
  actor.start().send({ type: 'connection.changed', profile: 'avrcp', state: 'connected' });

  actor.send(tap('next'));
  actor.send(tap('next'));
  clock.advance(RESPONSE_TIMEOUT_MS);

  expect(failures).toMatchObject([{ error: 'timeout' }, { error: 'timeout' }]);
});

test('a phone that vanishes in the middle of a command fails it', () => {
  const { phone, send } = playing();
  phone.leave();

  expect(send(tap('next'), 3_000)).toContainEqual(
    expect.objectContaining({ call: 'avrcp.passThrough', error: 'not-connected' }),
  );
  expect(phone.player.trackNumber).toBe(1);
});

test('a registration gives the present value, then one change', () => {
  const { phone, send, events } = playing();

  send(register('volume'));
  phone.player.setVolume(10);
  phone.player.setVolume(20);

  expect(events('avrcp.notified')).toMatchObject([
    { response: 'interim', value: { volume: 100 } },
    { response: 'changed', value: { volume: 10 } },
  ]);
});

test('it tells the attributes that are asked for, and what the phone can notify', () => {
  const { send } = playing();

  expect(send({ type: 'avrcp.getAttributes', address, attributes: ['title', 'count'] }, 0)).toEqual(
    [{ type: 'avrcp.attributes', address, attributes: { title: 'First Song', count: 5 } }],
  );
  expect(send({ type: 'avrcp.getCapabilities', address })).toContainEqual(
    expect.objectContaining({ notifications: expect.arrayContaining(['status', 'volume']) }),
  );
});
