import { expect, test } from '@jest/globals';
import { a2dpSinkMachine } from 'dashbridge/machines';
import { driveMachine, events } from 'dashbridge/testing';

test('the sink reports the codec, and then the start of the stream', () => {
  const sink = driveMachine(a2dpSinkMachine);
  sink.send(events.connected('a2dpSink'));
  expect(sink.state).toEqual({ connected: 'suspended' });

  const reports = sink.send(events.stream('a2dpSink', { started: true }));

  expect(sink.state).toEqual({ connected: 'started' });
  expect(reports).toMatchObject([
    { type: 'a2dp.configured', codec: { codec: 'sbc', sampleRate: 44_100 } },
    { type: 'a2dp.audio', state: 'started' },
  ]);
});
