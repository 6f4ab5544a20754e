import { describe, expect, test } from '@jest/globals';

import { driving, GARAGE, HOME, OFFICE, PHONES, STRANGER } from '../../../support/story.js';

describe.each(PHONES)('$flavour on $link', (kind) => {
  test('a call rings, is answered and is ended', () => {
    const { calls, ring, send, list, events, warnings } = driving(kind);
    const before = events('call.state').length;
    ring();
    expect(list()).toEqual(['Home incoming']);
    send({ type: 'call.answer' });
    expect(calls.phase).toBe('active');
    send({ type: 'call.hangUp' });
    expect(calls.phase).toBe('idle');
    const phases = events('call.state')
      .slice(before)
      .map(({ phase }) => phase);
    expect(phases.filter((phase, at) => phase !== phases[at - 1])).toEqual([
      'incoming',
      'active',
      'idle',
    ]);
    expect(warnings()).toEqual([]);
  });

  test('a number is dialled, rings at the far end, and is picked up', () => {
    const { bridge, calls, wait, list } = driving(kind);
    bridge.send({ type: 'call.dial', number: '+44 1632 960-002' });
    wait(200);
    expect(list()).toEqual(['Garage dialling']);
    wait();
    expect(list()).toEqual(['Garage alerting']);
    calls.pickUp();
    wait();
    expect(list()).toEqual(['Garage active']);
  });

  test('a second call waits, is taken, swapped with the first, and joined to it', () => {
    const { calls, talk, ring, send, wait, list, phase } = driving(kind);
    talk(HOME);
    ring(GARAGE);
    expect([phase(), list()]).toEqual(['waiting', ['Home active', 'Garage waiting']]);
    send({ type: 'call.answer' });
    expect(list()).toEqual(['Home held', 'Garage active']);
    send({ type: 'call.swap' });
    expect(list()).toEqual(['Home active', 'Garage held']);
    send({ type: 'call.merge' });
    expect(phase()).toBe('multiparty');

    calls.hangUp(1);
    wait(6_000);
    expect([phase(), list()]).toEqual(['active', ['Garage active']]);
  });

  test('a withheld number is a call with neither number nor name', () => {
    const { bridge, ring } = driving(kind);
    ring({});
    expect(bridge.latest('call.state')?.calls).toEqual([
      { index: 1, direction: 'incoming', status: 'incoming', multiparty: false },
    ]);
  });
});

test('turning a waiting call away leaves the first alone', () => {
  const { talk, ring, send, list } = driving();
  talk(HOME);
  ring(GARAGE);
  send({ type: 'call.reject' });
  expect(list()).toEqual(['Home active']);
});

test('hanging up returns to the call on hold', () => {
  const { talk, send, calls, wait, list } = driving();
  talk(HOME);
  send({ type: 'call.dial', number: OFFICE });
  calls.pickUp();
  wait();
  expect(list()).toEqual(['Home held', 'Office active']);
  send({ type: 'call.hangUp' });
  expect(list()).toEqual(['Home active']);
});

test('a lone call is held, taken back, held again and ended', () => {
  const { talk, send, phase } = driving();
  talk();
  const phases = ['call.swap', 'call.answer', 'call.swap', 'call.hangUp'].map(
    (type) => (send({ type }), phase()),
  );
  expect(phases).toEqual(['held', 'active', 'held', 'idle']);
});

test.each([
  ['call.answer', 'AT+BTRH=1', 'active'],
  ['call.hangUp', 'AT+BTRH=2', 'idle'],
])('a call under response and hold takes %s as %s', (type, command, after) => {
  const { ring, send, list, calls, phase } = driving();
  ring();
  send({ type: 'hfp.send', command: { kind: 'responseHold', action: 'hold' } });
  expect(list()).toEqual(['Home parked']);
  send({ type });
  expect(calls.commands).toContain(command);
  expect(phase()).toBe(after);
});

test('a memory is dialled, and then dialled again', () => {
  const { send, list } = driving();
  send({ type: 'call.dialMemory', location: 3 });
  send({ type: 'call.hangUp' });
  send({ type: 'call.redial' });
  expect(list()).toEqual([expect.stringMatching(/^Office/)]);
});

test('two quick presses place one call', () => {
  const { bridge, send, calls } = driving();
  bridge.send({ type: 'call.dial', number: HOME });
  send({ type: 'call.dial', number: HOME });
  expect(calls.commands.filter((line) => line.startsWith('ATD'))).toHaveLength(1);
});

test("a dial that fails says why in the phone's own terms, and the next one works", () => {
  const { calls, send, warnings } = driving();
  calls.setNetwork({ service: 0 });
  send({ type: 'call.dial', number: HOME });
  expect(warnings()).toEqual(['Could not dial: there is no network']);
  calls.setNetwork({ service: 1 });
  send({ type: 'call.dial', number: HOME });
  expect(calls.list).toHaveLength(1);
});

test('a number with a command in it never reaches the phone', () => {
  const { calls, send, warnings } = driving();
  const before = calls.commands.length;
  send({ type: 'call.dial', number: '1;\rAT+CHUP' });
  expect(calls.commands).toHaveLength(before);
  expect(warnings()).toEqual([expect.stringContaining('is not a phone number')]);
});

test('tones go one at a time, and a string with a wrong one is refused whole', () => {
  const { talk, send, calls, warnings } = driving();
  talk();
  send({ type: 'call.sendTones', digits: '12#' });
  send({ type: 'call.sendTones', digits: '3;4' });
  expect(calls.tones).toBe('12#');
  expect(warnings()).toHaveLength(1);
});

test("a name from the phone is kept whole, with its commas, and comes before the phonebook's", () => {
  const { ring, list } = driving({ flavour: 'iphone', link: 'bare' });
  ring({ number: HOME, name: 'Дом, "старый"' });
  expect(list()).toEqual(['Дом, "старый" incoming']);
});

test('a caller is named from the phonebook, however the number is written', () => {
  const { ring, list, send } = driving({ flavour: 'android' });
  ring('01632960004');
  expect(list()).toEqual(['Bäckerei incoming']);
  send({ type: 'call.reject' });
  ring(STRANGER);
  expect(list()).toEqual([`${STRANGER} incoming`]);
});

test('a phone that does not list its calls is followed by its indicators', () => {
  const { calls, ring, wait, list } = driving({ flavour: 'android' });
  calls.setDeaf();
  ring(HOME);
  calls.pickUp();
  ring(GARAGE);
  expect(list()).toEqual(['Home active', 'Garage waiting']);
  calls.hangUp(1);
  wait(10_000);
  expect(list()).toEqual(['Garage incoming']);
});

test('a call whose end was never told is not left stuck', () => {
  const { calls, wait, phase } = driving();
  calls.say('\r\n+CIEV: 2,1\r\n');
  wait();
  expect(phase()).toBe('active');
  wait(6_000);
  expect(phase()).toBe('idle');
});

test.each([
  'hfpPhone',
  'hfpConnection',
  'hfpCommands',
  'hfpStatus',
  'hfpCallList',
  'hfpAudio',
  'hfpGain',
  'call',
  'assistant',
  'phonebook',
  'telephoneEngagement',
  'telephonePresence',
  'telephoneLamps',
  'callerLine',
  'talkButton',
])('a call outlives a crash of %s, with no burst of music, and can still be ended', (actor) => {
  const { bridge, talk, wait, tap, list, events, calls, phone, car } = driving({ link: 'bare' });
  talk();
  bridge.crash(actor);
  wait(3_000);
  expect(list()).toEqual(['Home active']);
  expect(car.radio.display).toBe('Home');
  expect(events('telephone.engaged').every(({ engaged }) => engaged)).toBe(true);
  tap('talk');
  wait(2_000);
  expect([calls.phase, phone.player.status]).toEqual(['idle', 'playing']);
  expect(bridge.counters.crashes).toBe(1);
});

test('a second dial places no second call, though the phone has listed no call meanwhile', () => {
  const { bridge, calls, wait } = driving();
  const dial = { type: 'call.dial', number: '01632960002' };
  for (const event of [dial, dial, { type: 'hfp.calls', calls: [] }, dial, { type: 'call.redial' }])
    bridge.send(event);
  wait(2_000);
  expect(calls.commands.filter((line) => /^AT(D|\+BLDN)/.test(line))).toEqual(['ATD01632960002;']);
});
