import { expect, test } from '@jest/globals';

import { ASSISTANT_LIMIT_MS } from '../../../../machines/bluetooth/hfp/assistant.js';
import { driving } from '../../../support/story.js';

test.each([
  ['bare', 'msbc', ['AT+BCS=2']],
  ['bluealsa', 'cvsd', []],
])('on a %s link a call is heard in %s', (link, codec, confirmations) => {
  const { talk, bridge, calls } = driving({ link });
  talk();
  expect(bridge.latest('hfp.audio')).toMatchObject({ state: 'connected', codec });
  expect(calls.commands.filter((line) => line.startsWith('AT+BCS'))).toEqual(confirmations);
});

test.each([
  ['bare', ['AT+BAC=1,2']],
  ['bluealsa', []],
])('an unknown codec on a %s link draws %j', (link, commands) => {
  const { calls, wait } = driving({ link });
  const before = calls.commands.length;
  calls.say('\r\n+BCS: 7\r\n');
  wait();
  expect(calls.commands.slice(before)).toEqual(commands);
});

test('on a bare link the sound moves to the handset and back', () => {
  const { talk, send, calls, events } = driving({ link: 'bare' });
  talk();
  send({ type: 'hfp.disconnectAudio' });
  expect(calls.voiceCodec).toBeUndefined();
  send({ type: 'hfp.connectAudio' });
  expect(calls.commands).toContain('AT+BCC');
  expect(
    events('hfp.audio')
      .slice(-3)
      .map(({ state }) => state),
  ).toEqual(['disconnected', 'connecting', 'connected']);
});

test('through BlueALSA the bridge says that only the phone can move the sound', () => {
  const { talk, send, calls, wait, warnings, bridge } = driving();
  talk();
  calls.useHandset();
  wait();
  send({ type: 'hfp.connectAudio' });
  expect(warnings()).toEqual([
    "Could not move the call's sound: BlueALSA leaves that to the phone",
  ]);
  expect(bridge.latest('hfp.audio')?.state).toBe('disconnected');
});

test.each([
  ['android', 'bluealsa', 3],
  ['iphone', 'bluealsa', 0],
  ['iphone', 'bare', 0],
])(
  'an %s on %s makes the bridge sound %i rings of its own in seven seconds',
  (flavour, link, rings) => {
    const { calls, wait } = driving({ flavour, link });
    calls.ring();
    wait(7_000);
    expect(calls.localRings).toBe(rings);
  },
);

test('gains go both ways, and the loudness of calls is remembered', () => {
  const { send, calls, wait, bridge } = driving();
  send({ type: 'hfp.setGain', target: 'microphone', level: 9 });
  expect(calls.gains.microphone).toBe(9);
  calls.say('\r\n+VGS: 6\r\n');
  wait();
  expect(bridge.latest('hfp.gains')).toMatchObject({ speaker: 6, microphone: 9 });

  const nextRun = driving({ saved: bridge.latest('store.changed')?.state });
  nextRun.talk();
  expect(nextRun.calls.gains).toEqual({ speaker: 6, microphone: 15 });
});

test.each([
  ['says that it is done', (calls) => calls.useAssistant(false), 2_000],
  ['only drops the sound', (calls) => calls.useHandset(), 2_000],
  ['never ends it', () => undefined, ASSISTANT_LIMIT_MS + 2_000],
])('the music returns after the assistant when the phone %s', (_, end, milliseconds) => {
  const { send, calls, wait, phone } = driving();
  send({ type: 'assistant.start' });
  expect([calls.hasAssistant, phone.player.status]).toEqual([true, 'paused']);
  end(calls);
  wait(milliseconds);
  expect(phone.player.status).toBe('playing');
});

test('an assistant that does not start is reported, and holds nothing up', () => {
  const { send, calls, wait, warnings, bridge } = driving();
  calls.setDeaf();
  send({ type: 'assistant.start' });
  wait(5_000);
  expect(warnings()).toEqual(['The voice assistant did not start: the phone did not answer']);
  expect(bridge.latest('telephone.engaged')?.engaged).toBe(false);
});
