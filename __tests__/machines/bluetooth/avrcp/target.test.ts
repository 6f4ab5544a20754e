import { expect, test } from '@jest/globals';

import { parked } from '../../../support/story.js';

const update = (player) => ({ type: 'avrcpTarget.update', player });

function controlled() {
  const rig = parked();
  const headphones = rig.phone.nearby.addHeadphones({ paired: true });
  rig.send({ type: 'bluetooth.connect', address: headphones.address });
  const responses = (notification) =>
    rig
      .events('stack.call')
      .map(({ call }) => call)
      .filter((call) => call.notification === notification)
      .map(({ response, value }) => `${response} ${value[notification]}`);
  return { ...rig, headphones, controls: headphones.controls, responses };
}

test('keys in the filter are reported, and the others declined', () => {
  const { controls, send, clock, events } = controlled();

  send({ type: 'avrcpTarget.setKeys', keys: ['next'] });
  controls.tap('next');
  controls.tap('stop');
  clock.advance(100);

  expect(events('avrcpTarget.key')).toMatchObject([
    { key: 'next', action: 'press' },
    { key: 'next', action: 'release' },
  ]);
  expect(controls.lastDeclined).toBe('stop');
});

test.each([
  { type: 'avrcpTarget.setKeys', keys: ['play', 'eject'] },
  { type: 'avrcpTarget.setNotifications', notifications: ['uids'] },
  update({ volume: 128 }),
])('$type beyond what is allowed changes nothing', (command) => {
  const { bridge, outcomeOf } = controlled();
  const before = bridge.latest('avrcpTarget.changed');

  expect(outcomeOf(command)).toBe('invalid-argument');
  expect(bridge.latest('avrcpTarget.changed')).toEqual(before);
});

test('a notification is interim, then changed, and must then be renewed', () => {
  const { send, controls, responses } = controlled();

  send(update({ status: 'playing' }));
  send(update({ position: 5 }));

  expect(responses('status')).toEqual(['interim stopped', 'changed playing', 'interim playing']);
  expect(controls.shown.status).toBe('playing');
});

test('a notification that is not enabled is declined', () => {
  const { send, controls, clock } = controlled();

  send({ type: 'avrcpTarget.setNotifications', notifications: ['status'] });
  controls.register('volume');
  clock.advance(100);

  expect(controls.lastDeclined).toBe('volume');
});

test("the controller hears of the car's change of volume, but not of its own", () => {
  const { send, controls, events, responses } = controlled();
  controls.register('volume');

  controls.setVolume(30);
  send(update({ volume: 60 }));

  expect(events('avrcpTarget.volume')).toMatchObject([{ volume: 30 }]);
  expect(responses('volume')).toEqual(['interim 127', 'changed 60', 'interim 60']);
});

test('a controller that has left is not notified', () => {
  const { headphones, send, responses, stateOf } = controlled();

  headphones.disconnect();
  send(update({ status: 'playing' }));

  expect(responses('status')).toEqual(['interim stopped']);
  expect(stateOf('avrcpTarget')).toBe('disconnected');
});

test('its filter and its registrations outlast a crash', () => {
  const { bridge, controls, send, clock } = controlled();
  send({ type: 'avrcpTarget.setKeys', keys: ['next'] });

  bridge.crash('avrcpTarget');
  clock.advance(100);
  controls.tap('stop');
  send(update({ status: 'paused' }));

  expect(controls).toMatchObject({ lastDeclined: 'stop', shown: { status: 'paused' } });
});
