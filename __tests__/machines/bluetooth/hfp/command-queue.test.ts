import { expect, test } from '@jest/globals';

import {
  COMMAND_LIMIT_MS,
  hfpCommandsMachine,
  MAX_QUEUED_COMMANDS,
} from '../../../../machines/bluetooth/hfp/command-queue.js';
import { driving, HOME, parked } from '../../../support/story.js';

/** A phone that says only what the test makes it say. */
function scripted() {
  const drive = driving({ link: 'bare' });
  const [sent, ended] = [drive.calls.commands.length, drive.events('hfp.completed').length];
  drive.calls.setDeaf();
  return {
    ...drive,
    ask: (...commands) =>
      commands.forEach((command) => drive.bridge.send({ type: 'hfp.send', command })),
    say: (...lines: string[]) => (
      drive.calls.say(lines.map((line) => `\r\n${line}\r\n`).join('')),
      drive.wait(50)
    ),
    sent: () => drive.calls.commands.slice(sent),
    outcomes: () =>
      drive
        .events('hfp.completed')
        .slice(ended)
        .map(({ kind, outcome }) => `${kind} ${outcome}`),
    counters: () => drive.bridge.snapshot('hfpCommands', hfpCommandsMachine).context.counters,
  };
}

test('the next command waits for the result of the last, and unsolicited lines do not end it', () => {
  const { ask, say, sent, outcomes, bridge } = scripted();
  ask({ kind: 'readOperator' }, { kind: 'readSubscriber' });
  say('+CIEV: 5,1', '+COPS: 0,0,"Net"', 'NO CARRIER', '+BSIR: 0');
  expect([sent(), outcomes()]).toEqual([['AT+COPS?'], []]);
  say('OK');
  expect([sent(), outcomes()]).toEqual([['AT+COPS?', 'AT+CNUM'], ['readOperator ok']]);
  expect(bridge.latest('hfp.status')).toMatchObject({
    signal: 1,
    operator: 'Net',
    inBandRing: false,
  });
});

test('a result that comes after the time-out is not taken for that of the next command', () => {
  const { ask, say, wait, outcomes, counters } = scripted();
  ask({ kind: 'readOperator' }, { kind: 'readSubscriber' });
  wait(COMMAND_LIMIT_MS + 100);
  say('OK');
  say('ERROR');
  expect(outcomes()).toEqual(['readOperator timeout', 'readSubscriber error']);
  expect(counters().timedOutCommands).toBe(1);
});

test('a dial has longer, and may end in BUSY', () => {
  const { ask, say, wait, outcomes } = scripted();
  ask({ kind: 'dial', number: HOME });
  wait(2 * COMMAND_LIMIT_MS);
  say('BUSY');
  expect(outcomes()).toEqual(['dial busy']);
});

test('commands past the limit are refused at once, and the rest end when the link does', () => {
  const { ask, outcomes, counters, phone, wait } = scripted();
  ask(...Array.from({ length: MAX_QUEUED_COMMANDS + 1 }, () => ({ kind: 'readOperator' })));
  expect([outcomes(), counters().refusedCommands]).toEqual([['readOperator overflow'], 1]);
  phone.disconnect();
  wait();
  expect(outcomes().slice(1)).toEqual(Array(MAX_QUEUED_COMMANDS).fill('readOperator disconnected'));
});

test('an overlong line is counted', () => {
  const { say, counters } = scripted();
  say('x'.repeat(2_000));
  expect(counters().overlongLines).toBe(1);
});

test('with no phone, a dial says so', () => {
  const { send, warnings } = parked();
  send({ type: 'call.dial', number: HOME });
  expect(warnings()).toEqual(['Could not dial: no phone is connected for calls']);
});

test.each([
  [
    { kind: 'readSubscriber' },
    { type: 'hfp.subscriber', number: '+447700900000', service: 'voice' },
  ],
  [{ kind: 'readVoiceTag' }, { type: 'hfp.voiceTag', number: HOME }],
  [
    { kind: 'custom', line: 'AT+CGMI' },
    { type: 'hfp.unknownLine', line: '+CGMI: "Sample"' },
  ],
  [
    { kind: 'disableNoiseReduction' },
    { type: 'hfp.completed', kind: 'disableNoiseReduction', outcome: 'ok' },
  ],
  [
    { kind: 'custom', line: 'AT+NOPE' },
    { type: 'hfp.completed', outcome: 'cme', cme: 4, reason: 'it is not supported' },
  ],
])('%j is answered', (command, answer) => {
  const { send, events } = driving();
  send({ type: 'hfp.send', command });
  expect(events(answer.type).at(-1)).toMatchObject(answer);
});
