import { expect, test } from '@jest/globals';

import {
  LINK_GAP_MS,
  NO_SAMPLES_LIMIT_MS,
  PROMPT_LIMIT_MS,
} from '../../../../machines/bluetooth/hfp/call-sound.js';
import { driving, PHONES } from '../../../support/story.js';

const opened = ({ devices }) => Object.keys(devices).filter((name) => devices[name]);

test.each(PHONES)('the microphone opens with the answer, not the ring: %j', (phone) => {
  const { calls, ring, tap, wait } = driving(phone);
  ring();
  expect(opened(calls)).toEqual(phone.flavour === 'iphone' ? ['speaker'] : []);
  tap('talk');
  expect(opened(calls)).toEqual(['speaker', 'microphone']);
  calls.hangUp();
  wait();
  expect(opened(calls)).toEqual([]);
});

test('the assistant has the microphone until it ends, though the phone keeps the link', () => {
  const { calls, send } = driving();
  calls.setBareLink('silent');
  send({ type: 'assistant.start' });
  expect(opened(calls)).toEqual(['speaker', 'microphone']);
  send({ type: 'assistant.stop' });
  expect([calls.voiceCodec, opened(calls)]).toEqual(['cvsd', []]);
});

test('a silent link with no call takes neither the music nor the microphone, before a call or after it', () => {
  const { calls, phone, wait, talk, events } = driving();
  calls.setBareLink('silent');
  wait(60_000);
  expect([calls.voiceCodec, phone.isHeard(), events('music.pause')]).toEqual(['cvsd', true, []]);
  expect(opened(calls)).toEqual([]);

  talk();
  expect(opened(calls)).toEqual(['speaker', 'microphone']);
  calls.hangUp();
  wait(2_000);
  expect([calls.voiceCodec, phone.isHeard(), opened(calls)]).toEqual(['cvsd', true, []]);
});

test('spoken directions on a link with no call are heard, and the music returns', () => {
  const { calls, phone, wait, warnings } = driving();
  calls.setBareLink('audible');
  wait(5_000);
  expect([phone.player.status, opened(calls)]).toEqual(['paused', ['speaker']]);
  calls.setBareLink('silent');
  wait(2_000);
  expect([phone.isHeard(), opened(calls), warnings()]).toEqual([true, [], []]);
});

test('endless sound with no call is cut off, with the remedy', () => {
  const { calls, phone, wait, warnings, events } = driving();
  calls.setBareLink('audible');
  wait(PROMPT_LIMIT_MS + 2_000);
  expect([phone.isHeard(), opened(calls)]).toEqual([true, []]);
  expect(warnings()).toEqual([expect.stringContaining('take the call on the phone itself')]);
  expect(events('hfp.sound').filter(({ microphone }) => microphone)).toEqual([]);
});

test('a link that falters in a call closes nothing, and one that has gone closes both', () => {
  const { calls, talk, wait, events } = driving();
  talk();
  const changes = events('hfp.sound').length;
  for (const isOnHandset of [true, false, true, false]) {
    calls.useHandset(isOnHandset);
    wait(1_000);
  }
  expect(events('hfp.sound')).toHaveLength(changes);
  calls.useHandset();
  wait(LINK_GAP_MS + 100);
  expect(opened(calls)).toEqual([]);
});

test('each call that carries no samples gets one warning with the likely cause', () => {
  const { calls, talk, wait, warnings } = driving();
  for (const isOnHandset of [true, false, true]) {
    talk();
    calls.hangUp();
    calls.useHandset(isOnHandset);
    wait();
    talk();
    wait(3 * NO_SAMPLES_LIMIT_MS);
    calls.hangUp();
    wait();
  }
  expect(warnings()).toEqual(Array(2).fill(expect.stringContaining('not passing voice on')));
});
