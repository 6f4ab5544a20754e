import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';

import { encodeFrame, isFrame } from '../../../protocols/ibus/frame.js';
import { BusMasker } from '../../../protocols/recording/masking/bus-bytes.js';
import { Pseudonyms } from '../../../protocols/recording/masking/pseudonyms.js';
import { loadRecording, startRecording } from '../../../io/recording/recordings.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { driveOn, setOff, watchTransitions } from '../../support/story.js';
import { told } from '../../support/told.js';

const frame = (src, dst, command, data) =>
  encodeFrame({ src, dst, command, data: [...Buffer.from(data, 'latin1')] });
const VIN = frame(0xd0, 0x80, 0x54, 'KW\x12\x34\x50\x06\x00');
const POSITION = frame(0x7f, 0xc8, 0xa2, '\x01\x00\x48\x08\x14\x20\x00\x11\x34\x31');
const STREET = frame(0x7f, 0xc8, 0xa4, '\x00\x02PETUELRING 130');
const CALLER = { number: '+4989125016000', name: 'Quentin Zebulon' };

function maskBusBytes(stream, cut = 0) {
  const masker = new BusMasker();
  const parts = [stream.subarray(0, cut), stream.subarray(cut)].map((part) => masker.push(part));
  return { bytes: Buffer.concat([...parts, masker.flush()]) };
}

/** The file's text, and then all its texts, numbers, hex and base64, each joined up and decoded. */
function allThatIsIn(file) {
  const [texts, numbers] = [[], []];
  for (const line of file.toString().trimEnd().split('\n')) {
    JSON.parse(line, (_key, value) => {
      if (typeof value === 'string') texts.push(value);
      if (typeof value === 'number' && value < 0x10000) numbers.push(String.fromCharCode(value));
      return value;
    });
  }
  const hex = texts.filter((text) => /^([\da-f]{2}[ :]?)+$/i.test(text));
  const decoded = [
    Buffer.from(hex.join('').replace(/[ :]/g, ''), 'hex'),
    ...texts.map((text) => Buffer.from(text, 'base64')),
  ];
  return [file, texts.join(''), numbers.join(''), Buffer.concat(decoded).toString('latin1')].join(
    '\n',
  );
}

/** Scrolling cuts a text up, so any five characters of it count. */
function tracesOf(planted, file) {
  const found = allThatIsIn(file).toLowerCase();
  const piecesOf = (text) => Array.from(text.slice(4), (_, at) => text.slice(at, at + 5));
  return planted.filter((text) =>
    piecesOf(text.toLowerCase()).some((piece) => found.includes(piece)),
  );
}

test.each(['e46-cd53', 'e39-mid', 'e39-mk4'])(
  'in the %s, a masked recording names nobody and takes the same turns',
  (car) => {
    const run = simulatedBridge({ strict: true, car });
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

test.each(['e46-cd53', 'e39-mid', 'e39-mk4'])(
  'in the %s, no checkpoint of a drive keeps a planted text, and each still replays',
  (car) => {
    const config = {
      bluetooth: { name: 'vexquorb' },
      mqtt: { url: 'mqtt://brokzulp', prefix: 'jupwhiff' },
      ibus: { port: '/dev/serial/by-id/usb-kwyjibo' },
    };
    const song = { title: 'zanzifrump', artist: 'Wumblequix', album: 'plizzgorf', durationMs: 9e4 };
    const planted = ['vexquorb', 'brokzulp', 'jupwhiff', 'kwyjibo', 'Quuxzybl', '89125016'];
    planted.push(song.title, song.artist, song.album);
    const run = simulatedBridge({ strict: true, car, config });
    setOff(run);
    const recorders = [];
    for (const act of [
      () => run.phone.player.load([song, song]),
      () => run.phone.calls.ring({ number: CALLER.number, name: 'Quuxzybl' }),
    ]) {
      act();
      // Uneven steps, so that some fall in the middle of a frame.
      for (const step of [45, 37, 900]) {
        run.clock.advance(step);
        recorders.push(startRecording(run));
      }
    }
    run.car.wheel.tap('talk');
    run.clock.advance(1_000);

    const asked = (replay) => told(replay.commands).filter((line) => !/: "/.test(line));
    expect(tracesOf(planted, recorders[0].save())).toEqual(planted);
    for (const recorder of recorders) {
      const masked = recorder.save({ mask: true });
      expect(tracesOf(planted, masked)).toEqual([]);
      const replay = loadRecording(masked).play();
      expect([replay.warnings, replay.bridge.counters.crashes]).toEqual([[], 0]);
      const untimed = (lines) => lines.map((line) => line.replace(/^\S+/, ''));
      expect(untimed(asked(replay))).toEqual(untimed(asked(loadRecording(recorder.save()).play())));
    }
  },
);

test('events, fields and frames that nobody has foreseen keep nothing, in any encoding', () => {
  const text = 'flibbertygib';
  const bytes = Buffer.from(text);
  const forms = {
    text,
    bytes,
    codes: [...bytes],
    wide: Uint16Array.from(bytes),
    letters: [...text],
    indexed: { ...bytes },
    hex: bytes.toString('hex'),
    spaced: bytes
      .toString('hex')
      .toUpperCase()
      .replace(/\B(?=(..)+$)/g, ' '),
    base64: bytes.toString('base64'),
    keyed: { [text]: true },
    map: new Map([[text, new Set([text])]]),
    framed: frame(0x44, 0xbf, 0xee, text),
    lookalike: frame(0x80, 0xbf, 0x18, text + text),
  };
  jest.spyOn(console, 'error').mockReturnValue();
  const run = simulatedBridge();
  const recorder = startRecording(run);
  for (const [form, value] of Object.entries(forms)) {
    const alone = startRecording(run);
    run.bridge.send({ type: `${form}.new`, novel: value, status: value, hex: value, id: [value] });
    expect([form, tracesOf([text], alone.save())]).toEqual([form, [text]]);
  }
  run.bridge.send({
    type: `${text}.new`,
    value: 4989125016000,
    id: 48.137154,
    big: 4989125016000n,
  });
  run.car.bus.send(Buffer.from(forms.framed).toString('hex'));
  run.clock.advance(100);
  const masked = recorder.save({ mask: true });
  expect(tracesOf([text, '89125016', '137154'], masked)).toEqual([]);
  expect(loadRecording(masked).play().warnings).toEqual([]);
});

test('the keys of the dial pad all become 0, and the trip computer keeps only figures', () => {
  const masked = (...parts) => [...maskBusBytes(frame(...parts)).bytes];
  expect(masked(0x3b, 0xc8, 0x31, '\x42\x02\x47')).toEqual([
    ...frame(0x3b, 0xc8, 0x31, '\x42\x02\x40'),
  ]);
  const trip = (text) => [...frame(0x80, 0xff, 0x24, `\x04\x00${text}`)];
  expect(masked(0x80, 0xff, 0x24, '\x04\x009.4 L/100')).toEqual(trip('9.4 L/100'));
  expect(masked(0x80, 0xff, 0x24, '\x04\x00Ada')).toEqual(trip('XXX'));
});

test('private frames stay valid and tell nothing, among any noise and even when cut', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 20 }), fc.nat(STREET.length), (noise, cut) => {
      const stream = Buffer.concat([noise, STREET, STREET.subarray(0, cut)]);
      const { bytes } = maskBusBytes(stream, cut);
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
  expect(
    new Pseudonyms(new Set('name calls callerName profile hfp latitude mum'.split(' '))).mask(
      value,
    ),
  ).toEqual({
    name: 'xxx',
    calls: [{ callerName: 'xxx' }, { name: 'xxy' }],
    profile: 'hfp',
    latitude: 0,
  });
});
