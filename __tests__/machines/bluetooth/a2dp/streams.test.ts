import { once } from 'node:events';

import { describe, expect, test } from '@jest/globals';

import { ACKNOWLEDGE_TIMEOUT_MS } from '../../../../machines/bluetooth/a2dp/source.js';
import { USUAL_CAPABILITIES } from '../../../../protocols/bluetooth/codec.js';
import { HEADPHONES, PHONE } from '../../../../sim/bluetooth/identities.js';
import { parked, playing } from '../../../support/story.js';

describe('the sink', () => {
  const { address } = PHONE;
  const capabilities = (changes) => ({
    type: 'a2dp.setCapabilities',
    profile: 'a2dpSink',
    ...USUAL_CAPABILITIES,
    ...changes,
  });

  test('is started and suspended with the music', () => {
    const { send, events, stateOf } = playing();
    expect(stateOf(`a2dpSink:${address}`)).toEqual({ connected: 'started' });

    send({ type: 'music.pause' });

    expect(events('a2dp.audio').map(({ state }) => state)).toEqual(['started', 'suspended']);
  });

  test.each([
    [{}, { codec: 'sbc', sampleRate: 44_100, channelMode: 'jointStereo', maxBitpool: 53 }],
    [
      { maxBitpool: 35, channelModes: ['mono'] },
      { channelMode: 'mono', maxBitpool: 35 },
    ],
    [{ aac: true }, { codec: 'aac', sampleRate: 44_100, channels: 2 }],
  ])('with the capabilities %j gets %j', (changes, codec) => {
    const { send, events } = parked();

    send(capabilities(changes));
    send({ type: 'bluetooth.connect', address });

    expect(events('a2dp.configured')).toMatchObject([{ profile: 'a2dpSink', codec }]);
  });

  test('refuses a phone that shares no sample rate, and says so', () => {
    const { phone, send, events } = parked();

    send(capabilities({ sampleRates: [16_000] }));
    send({ type: 'bluetooth.connect', address }, 60_000);

    expect(phone.profiles).not.toContain('a2dpSink');
    expect(events('system.notice').filter(({ level }) => level === 'warn')).toMatchObject([
      { message: 'No music from the phone: rejected' },
    ]);
  });

  test('takes capabilities only before it connects, and only sound ones', () => {
    expect(playing().outcomeOf(capabilities({}))).toBe('invalid-state');
    expect(parked().outcomeOf(capabilities({ maxBitpool: 1 }))).toBe('invalid-argument');
  });

  test('tells the phone its delay', () => {
    const { phone, send, outcomeOf } = playing();

    expect(outcomeOf({ type: 'a2dpSink.setDelay', address, delay: 65_536 })).toBe(
      'invalid-argument',
    );
    expect(outcomeOf({ type: 'a2dpSink.setDelay', address, delay: 1_200 })).toBe('done');

    expect(phone.link?.delay).toBe(1_200);
    expect(send({ type: 'a2dpSink.getDelay', address }, 0)).toMatchObject([{ delay: 1_200 }]);
  });

  test('has no delay before it is connected', () => {
    const { outcomeOf, stateOf } = parked();

    expect(outcomeOf({ type: 'a2dpSink.getDelay', address })).toBe('not-connected');
    expect(stateOf(`a2dpSink:${address}`)).toBeUndefined();
  });
});

describe('the source', () => {
  const { address } = HEADPHONES;
  const start = { type: 'a2dpSource.start', address };
  const suspend = { type: 'a2dpSource.suspend', address };
  const format = {
    type: 'a2dpSource.setFormat',
    address,
    sampleRate: 8_000,
    bitDepth: 16,
    channels: 1,
  };

  function connected() {
    const rig = parked();
    const headphones = rig.phone.nearby.addHeadphones({ paired: true });
    rig.send({ type: 'bluetooth.connect', address });
    return { ...rig, headphones };
  }

  test('is refused a command that is early, needless, or sent before the last is acknowledged', () => {
    expect(parked().outcomeOf(start)).toBe('not-connected');
    const { bridge, headphones, outcomeOf } = connected();

    expect(outcomeOf(suspend)).toBe('invalid-state');
    bridge.send(start);
    expect(outcomeOf(suspend)).toBe('busy');

    expect(headphones.controls.isSounding).toBe(true);
  });

  test("converts sound to the stream's format", () => {
    const { phone, outcomeOf } = connected();
    let bytes = 0;
    phone.stack.played.subscribe(({ samples }) => (bytes += samples.length));

    expect(outcomeOf({ ...format, bitDepth: 24 })).toBe('invalid-argument');
    outcomeOf(format);
    outcomeOf(start);
    phone.stack.audioOutput(address).write(Buffer.alloc(2 * 8_001));

    expect(bytes).toBe(48_000 * 4);
  });

  test('takes no sound while it is suspended', async () => {
    const output = connected().phone.stack.audioOutput(address);

    output.write(Buffer.alloc(4));

    expect(await once(output, 'error')).toMatchObject([{ error: 'invalid-state' }]);
  });

  test('fails a command whose headphones vanish before they acknowledge', () => {
    const { headphones, send } = connected();
    headphones.leave();

    expect(send(start, ACKNOWLEDGE_TIMEOUT_MS)).toContainEqual(
      expect.objectContaining({ call: start.type, error: 'not-connected' }),
    );
  });
});
