import { expect } from '@jest/globals';

import { MAX_REQUESTS } from '../../../machines/wifi/block-ack-originator.js';
import * as wifi from '../../../machines/wifi/catalogue.js';
import { MAX_AGREEMENT_TID } from '../../../protocols/wifi/block-ack-frames.js';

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

/** 802.11-2020, 10.25.2, 10.25.4 and 11.5.2. */
function originatorInvariants({ before, event, after, sent }) {
  const [requests, deletes] = [sent('agreement.sendRequest'), sent('agreement.sendDelete')];
  const wasAnswered = before.matches('requesting') && event.token === before.context.token;

  // An agreement comes about by an accepting response under the request's token, on its terms.
  const hasBegun = after.matches('active') && !before.matches('active');
  expect(hasBegun).toBe(wasAnswered && event.accepted);
  if (hasBegun) expect(after.context.size).toBe(event.size);

  // A dialog token is never 0. It stays for a repeat, and changes for a new request.
  for (const { token } of requests) {
    expect(token >= 1 && token <= 255).toBe(true);
    expect(token === before.context.token).toBe(before.matches('requesting'));
  }
  expect(after.context.requests).toBeLessThanOrEqual(MAX_REQUESTS);
  if (before.matches('active') || before.matches('pacing')) expect(requests).toEqual([]);

  // Whenever the recipient may still keep a window, it is told of the end; otherwise it is not.
  const mayHaveWindow = (snapshot) => snapshot.matches('requesting') || snapshot.matches('active');
  const isEndedByPeer = wasAnswered || event.type === 'agreement.deleted';
  expect(deletes).toHaveLength(
    Number(mayHaveWindow(before) && !mayHaveWindow(after) && !isEndedByPeer),
  );
  if (event.type === 'agreement.stop') expect(mayHaveWindow(after)).toBe(false);
  if (event.type === 'agreement.deleted') expect(after.matches('active')).toBe(false);
  if (after.matches('none')) expect(['none', 'pacing']).toContain(before.value);
}

/** 802.11-2020, 10.25.2, 10.25.6.6 and 11.5.4. */
function recipientInvariants({ before, event, after, sent }) {
  const [opened, closed] = [sent('window.open'), sent('window.close')];
  const [wasActive, isActive] = [before.matches('active'), after.matches('active')];

  // There is one window for as long as there is an agreement, and no larger than 802.11be allows.
  expect(opened.length - closed.length).toBe(Number(isActive) - Number(wasActive));
  if (isActive) expect(after.context.size >= 1 && after.context.size <= 1024).toBe(true);
  if (event.type === 'agreement.ended') expect(isActive).toBe(false);

  // The response settles whether it holds, its size and its timeout.
  if (event.type === 'agreement.answered' && before.matches('active.terms.answering')) {
    const terms = { size: event.size || 256, inactivityMs: event.inactivityMs };
    expect(isActive).toBe(event.accepted);
    if (isActive) expect(after.context).toMatchObject(terms);
  }

  // A timeout of 0 means none. An agreement that times out is torn down with a DELBA.
  const hasExpired = closed.some(({ cause }) => cause === 'inactive');
  expect(sent('agreement.expired')).toHaveLength(Number(hasExpired));
  if (hasExpired) expect(before.context.inactivityMs).toBeGreaterThan(0);

  // No held frame waits without a timer, and that timer ends only by releasing.
  const isTiming = (snapshot) => snapshot.matches('active.window.timingHole');
  if (event.type === 'window.held' && isActive) expect(isTiming(after)).toBe(true);
  if (isTiming(before) && !isTiming(after)) {
    expect(sent('window.overdue').length + closed.length).toBe(1);
  }

  if (event.type !== 'agreement.requested') return expect(sent('agreement.answer')).toEqual([]);
  // Each request gets one answer, under its token. Only a new one opens a window, at its start.
  const accepted = wasActive || (event.hasRoom && before.context.tid <= 7);
  const isNew = accepted && event.token !== before.context.token;
  expect(sent('agreement.answer')).toEqual([
    { type: 'agreement.answer', token: event.token, accepted },
  ]);
  expect(isActive).toBe(accepted);
  expect(opened.map(({ start }) => start)).toEqual(isNew ? [event.start] : []);
}

export const models = [
  {
    machine: wifi.blockAckOriginatorMachine,
    inputs: [{ peer, tid: 0 }],
    events: ({ context: { token } }) => [
      ...['wanted', 'deleted', 'stop'].map((what) => ({ type: `agreement.${what}` })),
      ...[responded(token, true), responded(token, false), responded(token + 1, true)],
    ],
    rests: ['none', 'active'],
    check: originatorInvariants,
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
            ...[{}, { token: 2, size: 2048, inactivityMs: 500 }, { hasRoom: false }].map(requested),
            { type: 'agreement.answered', accepted: true, size: 0, inactivityMs: 500 },
            { type: 'agreement.answered', accepted: false, ...terms },
            { type: 'agreement.inferred', ...terms },
            { type: 'agreement.ended', cause: 'DELBA' },
            { type: 'agreement.used', quietForMs: 100 },
            { type: 'window.held', releaseInMs: 50 },
          ],
    rests: ['none', 'active.terms.agreed.untimed', 'active.window.flowing'],
    check: recipientInvariants,
  },
];
