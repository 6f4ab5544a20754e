import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { encodeFrame, isFrame } from '../../../protocols/ibus/frame.js';
import { maskBusBytes } from '../../../protocols/recording/masking/bus-bytes.js';
import { Pseudonyms } from '../../../protocols/recording/masking/pseudonyms.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { loadRecording, startRecording } from '../../../io/recording/recordings.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { driveOn, setOff, watchTransitions } from '../../support/story.js';

const frame = (src, dst, command, data) =>
  encodeFrame({ src, dst, command, data: [...Buffer.from(data, 'latin1')] });
const VIN = frame(0xd0, 0x80, 0x54, 'KW\x12\x34\x50\x06\x00');
const POSITION = frame(0x7f, 0xc8, 0xa2, '\x01\x00\x48\x08\x14\x20\x00\x11\x34\x31');
const STREET = frame(0x7f, 0xc8, 0xa4, '\x00\x02PETUELRING 130');
const CALLER = { number: '+4989125016000', name: 'Quentin Zebulon' };

/** The file's text, and then the bytes in it joined up again across reads. */
function allThatIsIn(file) {
  const text = file.toString();
  const bytes = [...text.matchAll(/"\$bytes":"([^"]*)"/g)].map(([, hex]) => fromHex(hex));
  return text + Buffer.concat(bytes).toString('latin1');
}

test.each(['e46-cd53', 'e39-mid', 'e39-mk4'])(
  'in the %s, a masked recording names nobody and takes the same turns',
  (car) => {
    const run = simulatedBridge({ car });
    const [recorder, transitions] = [startRecording(run), watchTransitions(run.bridge)];
    setOff(run);
    for (const bytes of [VIN, POSITION, STREET])
      run.car.bus.send(Buffer.from(bytes).toString('hex'));
    driveOn(run, CALLER);

    const [plain, file] = [allThatIsIn(recorder.save()), recorder.save({ mask: true })];
    const masked = allThatIsIn(file);
    for (const personal of [
      'KW\x12\x34',
      '\x48\x08\x14',
      'PETUEL',
      '125016',
      'Quent',
      'Simulated phone',
      '02:00:00:00:00:01',
    ]) {
      expect(plain).toContain(personal);
      expect(masked.toLowerCase().includes(personal.toLowerCase()) && personal).toBe(false);
    }
    const replay = loadRecording(file).play();
    // Noise becomes zeros, which the two actors on the wire get past a little sooner.
    const turns = (list) =>
      list
        .map(({ actor, to }) => `${actor.split(':')[0]} ${to}`)
        .filter((turn) => !/^(ibusReceiver|transceiver) /.test(turn));
    expect(replay.warnings).toEqual([]);
    expect(turns(replay.transitions)).toEqual(turns(transitions));
  },
);

test('a checkpoint taken during a call is masked too', () => {
  const run = simulatedBridge({ car: 'e39-mid' });
  setOff(run);
  run.phone.calls.ring(CALLER);
  run.clock.advance(1_000);
  const recorder = startRecording(run);
  expect(allThatIsIn(recorder.save())).toMatch(/Quentin/);
  expect(allThatIsIn(recorder.save({ mask: true }))).not.toMatch(/quent|zebul|125016/i);
  expect(loadRecording(recorder.save({ mask: true })).warnings).toEqual([]);
});

test('private frames stay valid and tell nothing, among any noise and even when cut', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 20 }), fc.nat(STREET.length), (noise, cut) => {
      const stream = Buffer.concat([noise, STREET, STREET.subarray(0, cut)]);
      const { bytes } = maskBusBytes(stream);
      expect(isFrame(bytes.subarray(noise.length, noise.length + STREET.length))).toBe(true);
      expect(Buffer.from(bytes).toString('latin1')).not.toContain('PETU');
    }),
  );
});

test("a reply to a workshop tool is masked, and one to the bridge's own question is kept", () => {
  const reply = frame(0xd0, 0x3f, 0xa0, 'KW12345');
  const after = (job) =>
    Buffer.from(maskBusBytes(Buffer.concat([frame(0x3f, 0xd0, job, ''), reply])).bytes).toString();
  expect(after(0x08)).not.toContain('KW12345');
  expect(after(0x00)).toContain('KW12345');
});

test('equal texts stay equal, different ones differ, and the words of the product stay', () => {
  const value = {
    name: 'mum',
    calls: [{ callerName: 'mum' }, { name: 'dad' }],
    profile: 'hfp',
    latitude: 48.1,
  };
  expect(new Pseudonyms(new Set()).mask(value)).toEqual({
    name: 'xxx',
    calls: [{ callerName: 'xxx' }, { name: 'xxy' }],
    profile: 'hfp',
    latitude: 0,
  });
});
