import { expect } from '@jest/globals';

import * as bluetooth from '../../../../machines/bluetooth/catalogue.js';
import { CD_FORMAT } from '../../../../protocols/bluetooth/pcm.js';
import { A, B, callsOf, closed, failure, phone, up } from '../samples.js';

const streamEvents = (profile) => [
  ...[up(profile), closed(profile)],
  ...[true, false].map((started) => ({
    ...{ type: 'stack.stream', profile, address: A, started },
    ...{ codecType: 0, configuration: [0x21, 0x15, 2, 53], delay: 0 },
  })),
];

function checkAudioReports({ before, after, sent }) {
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
    ],
    rests: ['connected'],
    check(step) {
      checkAudioReports(step);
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
    ],
    rests: ['silent', 'wanted.playing'],
    check({ before, after, sent }) {
      for (const { address } of sent('speaker.start')) expect(address).toBe(after.context.phone);
      if (before.matches('wanted') && after.matches('silent')) {
        expect(sent('speaker.stop')).toHaveLength(1);
      }
    },
  },
];
