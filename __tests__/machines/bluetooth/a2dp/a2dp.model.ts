import { expect } from '@jest/globals';

import * as bluetooth from '../../../../machines/bluetooth/catalogue.js';
import { CD_FORMAT } from '../../../../protocols/bluetooth/pcm.js';
import { A, B, callsOf, closed, failure, phone, up } from '../samples.js';

const streamEvents = (profile) => [
  ...[up(profile), closed(profile), up('hfp'), closed('hfp')],
  ...[true, false].map((started) => ({
    ...{ type: 'stack.stream', profile, address: A, started },
    ...{ codecType: 0, configuration: [0x21, 0x15, 2, 53], delay: 0 },
  })),
];

/** AVDTP 1.3, 6.5 to 6.15: a stream is configured before it starts, and only its far end starts it or confirms that. */
function checkAudioReports({ before, event, after, emitted, sent }) {
  if (after.context.started) expect(after.context.codec).toBeDefined();
  if (event.type !== 'stack.stream') expect(sent('a2dp.audio')).toEqual([]);
  else if (before.matches('connected')) expect(after.context.started).toBe(event.started);
  if (sent('a2dp.configured').length > 0) expect(emitted[0].type).toBe('a2dp.configured');
  if (event.profile === 'hfp') expect([after.value, emitted]).toEqual([before.value, []]);
  const changed = before.context.started !== after.context.started;
  expect(sent('a2dp.audio')).toHaveLength(changed ? 1 : 0);
}

export const models = [
  {
    machine: bluetooth.a2dpSinkMachine,
    inputs: [{ address: A }],
    events: [
      ...streamEvents('a2dpSink'),
      ...['a2dpSink.setDelay', 'a2dpSink.getDelay'].map((type) => ({ type, delay: 1 })),
      { type: 'a2dpSink.setDelay', delay: 0x10000 },
    ],
    rests: ['connected'],
    check(step) {
      checkAudioReports(step);
      // AVDTP 1.3, 8.19: a delay report has 16 bits.
      for (const { delay } of callsOf(step)) expect(delay).toBeLessThanOrEqual(0xffff);
      if (step.after.matches('connected'))
        expect(step.after.matches('connected.started')).toBe(step.after.context.started);
      if (step.before.matches('disconnected')) expect(callsOf(step)).toEqual([]);
    },
  },
  {
    machine: bluetooth.a2dpSourceMachine,
    inputs: [{ address: A }],
    events: [
      ...streamEvents('a2dpSource'),
      ...['a2dpSource.start', 'a2dpSource.suspend'].flatMap((type) => [{ type }, failure(type)]),
      { type: 'a2dpSource.setFormat', ...CD_FORMAT },
    ],
    rests: ['connected.suspended', 'connected.started'],
    check(step) {
      checkAudioReports(step);
      if (step.event.type.startsWith('a2dpSource.')) expect(step.emitted).toHaveLength(1);
      // AVDTP 1.3, 6.12 and 6.14: Start is for an open stream, and Suspend for one that is streaming.
      for (const { type } of callsOf(step)) {
        if (type === 'a2dpSource.start') expect(step.before.context.started).toBe(false);
        if (type === 'a2dpSource.suspend') expect(step.before.context.started).toBe(true);
      }
      const isWaiting = ['starting', 'suspending'].includes(step.before.value.connected);
      if (isWaiting)
        expect(callsOf(step).filter(({ type }) => !type.endsWith('Format'))).toEqual([]);
    },
  },
  {
    machine: bluetooth.speakerMachine,
    events: [
      ...[phone(A), phone(B), up('a2dpSink'), closed('a2dpSink')],
      { type: 'speaker.failed', detail: 'busy' },
      ...[true, false].map((flowing) => ({ type: 'speaker.flow', flowing })),
      ...['call', 'music'].map((owner) => ({ type: 'car.sound', owner })),
      { type: 'a2dp.audio', profile: 'a2dpSink', address: A, state: 'started' },
      ...[
        { type: 'music.status', status: 'playing' },
        { type: 'music.track', track: {} },
      ],
    ],
    leads: [[phone(A), up('a2dpSink')]],
    rests: ['silent'],
    check({ before, after, sent }) {
      if (after.context.owner !== 'music') expect(after.matches('silent')).toBe(true);
      expect((sent('speaker.silence').at(-1) ?? { cause: before.context.silence }).cause).toBe(
        after.context.silence,
      );
      for (const { address } of sent('speaker.start')) expect(address).toBe(after.context.phone);
      if (before.matches('wanted') && after.matches('silent')) {
        expect(sent('speaker.stop')).toHaveLength(1);
      }
    },
  },
];
