import { expect, test } from '@jest/globals';
import { avrcpControllerMachine } from 'dashbridge/machines';
import { driveMachine, events } from 'dashbridge/testing';

test('a key that the phone never answers fails after five seconds', () => {
  const avrcp = driveMachine(avrcpControllerMachine);
  const { address } = avrcp.context;
  avrcp.send(events.connected('avrcp'), events.player({ status: 'playing' }));

  avrcp.send({ type: 'avrcp.passThrough', address, key: 'next', action: 'tap' });
  expect(avrcp.state).toEqual({ connected: { playback: 'playing', commands: 'awaitingResponse' } });
  avrcp.clock.advance(5_000);

  expect(avrcp.emitted.pop()).toMatchObject({ type: 'bluetooth.failed', error: 'timeout' });
});
