import { expect, test } from '@jest/globals';
import { createActor } from 'xstate';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import {
  blockAckOriginatorMachine,
  PACING_MS,
  RESPONSE_WAIT_MS,
} from '../../../machines/wifi/block-ack-originator.js';

function wanting() {
  const clock = new VirtualClock();
  const actor = createActor(blockAckOriginatorMachine, { clock, input: { peer: 'peer', tid: 0 } });
  const sent = [];
  actor.on('*', ({ token }) => sent.push([clock.now(), token ?? 'DELBA']));
  actor.start().send({ type: 'agreement.wanted' });
  const respond = (token, accepted) =>
    actor.send({ type: 'agreement.responded', token, accepted, size: 32 });
  return { clock, actor, sent, respond };
}

test('an unanswered request is tried three times under one token, then withdrawn', () => {
  const { clock, sent } = wanting();
  clock.advance(10 * RESPONSE_WAIT_MS);

  expect(sent).toEqual([
    [0, 1],
    [500, 1],
    [1000, 1],
    [1500, 'DELBA'],
  ]);
});

test('after a refusal, traffic asks again only once the pause is over', () => {
  const { clock, actor, sent, respond } = wanting();
  respond(1, false);
  for (let step = 0; step < 4; step++) {
    clock.advance(PACING_MS / 4);
    actor.send({ type: 'agreement.wanted' });
  }

  expect(sent).toEqual([
    [0, 1],
    [PACING_MS, 2],
  ]);
});

test("it takes the recipient's size, and only from the answer to its own request", () => {
  const { actor, respond } = wanting();
  respond(9, true);
  expect(actor.getSnapshot().value).toBe('requesting');

  respond(1, true);
  expect(actor.getSnapshot()).toMatchObject({ value: 'active', context: { size: 32 } });
});

test('an agreement that is ended before its answer comes is withdrawn, and stays so', () => {
  const { clock, actor, sent, respond } = wanting();
  actor.send({ type: 'agreement.stop' });
  respond(1, true);
  clock.advance(PACING_MS);

  expect(sent).toEqual([
    [0, 1],
    [0, 'DELBA'],
  ]);
  expect(actor.getSnapshot().value).toBe('none');
});
