import { expect } from '@jest/globals';

import { MAX_REQUESTS } from '../../../machines/wifi/block-ack-originator.js';
import * as wifi from '../../../machines/wifi/catalogue.js';
import { MAX_AGREEMENT_TID, MAX_WINDOW } from '../../../protocols/wifi/block-ack-frames.js';

const peer = '02:00:00:00:00:01';
const terms = { size: 64, inactivityMs: 0 };
const requested = (more) => ({
  type: 'agreement.requested',
  token: 1,
  start: 4090,
  hasRoom: true,
  ...terms,
  ...more,
});
const responded = (token, accepted) => ({ type: 'agreement.responded', token, accepted, size: 32 });

export const models = [
  {
    machine: wifi.blockAckOriginatorMachine,
    inputs: [{ peer, tid: 0 }],
    events: ({ context: { token } }) => [
      ...['wanted', 'deleted', 'stop'].map((what) => ({ type: `agreement.${what}` })),
      ...[responded(token, true), responded(token, false), responded(token + 1, true)],
    ],
    rests: ['none', 'active'],
    check({ before, event, after, sent }) {
      expect(after.context.requests).toBeLessThanOrEqual(MAX_REQUESTS);
      if (after.matches('active') && !before.matches('active'))
        expect(event).toEqual(responded(before.context.token, true));
      if (after.matches('none')) expect(['none', 'pacing']).toContain(before.value);
      if (before.matches('pacing')) expect(sent('agreement.sendRequest')).toEqual([]);
      if (before.matches('requesting')) expect(after.context.token).toBe(before.context.token);
      if (event.type === 'agreement.stop') expect(['none', 'pacing']).toContain(after.value);
    },
  },
  {
    machine: wifi.blockAckRecipientMachine,
    inputs: [
      { peer, tid: 0, infers: true },
      { peer, tid: 0, infers: false },
      { peer, tid: MAX_AGREEMENT_TID + 1, infers: true },
    ],
    // The count of refusals decides nothing, so the search ends with the first.
    events: ({ context }) =>
      context.counters.refusedAgreements > 0
        ? []
        : [
            ...[{}, { token: 2, size: 1023, inactivityMs: 500 }, { hasRoom: false }].map(requested),
            { type: 'agreement.answered', accepted: true, size: 0, inactivityMs: 500 },
            { type: 'agreement.answered', accepted: false, ...terms },
            { type: 'agreement.inferred', ...terms },
            { type: 'agreement.ended', cause: 'DELBA' },
            { type: 'agreement.used', quietForMs: 100 },
            { type: 'window.held', releaseInMs: 50 },
          ],
    rests: ['none', 'active.terms.agreed.untimed', 'active.window.flowing'],
    check({ before, event, after, sent }) {
      const windows = (snapshot) => Number(snapshot.matches('active'));
      expect(sent('window.open').length - sent('window.close').length).toBe(
        windows(after) - windows(before),
      );
      if (after.matches('active')) {
        expect(after.context.size).toBeGreaterThan(0);
        expect(after.context.size).toBeLessThanOrEqual(MAX_WINDOW);
      }
      if (event.type !== 'agreement.requested') return;

      const { token, tid } = before.context;
      const accepted = before.matches('active') || (event.hasRoom && tid <= MAX_AGREEMENT_TID);
      expect(sent('agreement.answer')).toEqual([
        { type: 'agreement.answer', token: event.token, accepted },
      ]);
      expect(after.matches('active')).toBe(accepted);
      if (event.token === token) expect(sent('window.close')).toEqual([]);
    },
  },
];
