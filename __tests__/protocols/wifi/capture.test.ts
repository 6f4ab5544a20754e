import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { CaptureAnnotator } from '../../../protocols/wifi/capture/capture-annotator.js';
import {
  CaptureFailure,
  MAX_RECORD_BYTES,
} from '../../../protocols/wifi/capture/capture-format.js';
import { CaptureParser } from '../../../protocols/wifi/capture/capture-parser.js';
import { FrameExtractor } from '../../../protocols/wifi/capture/frame-extractor.js';
import { LinkType } from '../../../protocols/wifi/capture/radio-header.js';
import { endsInCrc, withCrc } from '../../../protocols/wifi/crc.js';
import { buildHeader, FrameType } from '../../../protocols/wifi/mac-header.js';
import { bufferOf, spanOf } from '../../../protocols/wifi/span.js';

const SECONDS = 1_700_000_000;
const BYTES = Buffer.from('hello');

/** Fields as [bits, value], and buffers. */
function pack(order, ...fields) {
  return Buffer.concat(
    fields.map((field) => {
      if (Buffer.isBuffer(field)) return field;
      const bytes = Buffer.from(
        BigInt(field[1])
          .toString(16)
          .padStart(field[0] / 4, '0'),
        'hex',
      );
      return order === 'big' ? bytes : bytes.reverse();
    }),
  );
}

function pcap(order, magic, fraction, { length = BYTES.length, extra = 0 } = {}) {
  const head = [
    [32, magic],
    [16, 2],
    [16, 4],
    [64, 0],
    [32, 65535],
    [32, LinkType.bare],
  ];
  return pack(
    order,
    ...head,
    [32, SECONDS],
    [32, fraction],
    [32, length],
    [32, 9],
    Buffer.alloc(extra),
    BYTES,
  );
}

function block(order, type, ...fields) {
  const body = pack(order, ...fields);
  const padded = Buffer.concat([body], Math.ceil(body.length / 4) * 4);
  return pack(order, [32, type], [32, padded.length + 12], padded, [32, padded.length + 12]);
}
const section = (order) => block(order, 0x0a0d0d0a, [32, 0x1a2b3c4d], [16, 1], [16, 0], [64, 0]);
const described = (order, linkType, ...options) =>
  block(order, 1, [16, linkType], [16, 0], [32, 0], ...options);
const resolution = (power) => [[16, 9], [16, 1], Buffer.of(power, 0, 0, 0)];
const packet = (order, index, ticks) =>
  block(
    order,
    6,
    [32, index],
    [32, ticks >> 32n],
    [32, ticks & 0xffffffffn],
    [32, 5],
    [32, 9],
    BYTES,
  );

const PCAPNG = Buffer.concat([
  section('little'),
  described('little', LinkType.radiotap),
  described('little', LinkType.bare, ...resolution(9)),
  packet('little', 1, BigInt(SECONDS) * 10n ** 9n + 123_456_789n),
  block('little', 4, [32, 0]),
  packet('little', 0, BigInt(SECONDS) * 10n ** 6n + 7n),
  section('big'),
  described('big', LinkType.ppi, ...resolution(0x80 | 10), [16, 14], [16, 8], [64, SECONDS]),
  packet('big', 0, 512n),
  block('big', 0xbad, [32, 1]),
  block('big', 3, [32, 5], BYTES),
]);

function parse(...chunks) {
  const records = [];
  const parser = new CaptureParser({
    interface: () => undefined,
    record: (record) =>
      records.push([
        record.interface.linkType,
        record.stamp - SECONDS * 1e6,
        `${bufferOf(record)}`,
      ]),
  });
  for (const chunk of chunks) parser.push(chunk);
  return { records, isWhole: parser.end() };
}

describe('files', () => {
  test.each([
    ['a big-endian pcap', pcap('big', 0xa1b23c4d, 250_999)],
    ['a modified pcap', pcap('little', 0xa1b2cd34, 250, { extra: 8 })],
    ['a pcapng with every kind of block', PCAPNG],
  ])('%s has the same records once annotated, each when its comment has come', (_, file) => {
    const annotator = new CaptureAnnotator();
    const ignore = () => undefined;
    new CaptureParser({
      interface: ignore,
      record: ignore,
      unit: (unit) => annotator.add(unit),
    }).push(file);
    const { records } = parse(file);
    const head = annotator.take();
    records.forEach((_, index) => annotator.comment(index + 1, `fate ${index + 1}`));
    const rest = annotator.take();
    // A simple packet block has no time of its own.
    const timed = (all) =>
      all.map((record, index) => (index < 4 ? record : record.toSpliced(1, 1)));

    expect(parse(head).records).toEqual([]);
    expect(timed(parse(head, rest).records)).toEqual(timed(records));
    expect(`${rest}`).toContain(`fate ${records.length}`);
  });

  test.each(['little', 'big'])('a %s-endian pcap reads the same in each variant', (order) => {
    const wanted = { records: [[LinkType.bare, 250, 'hello']], isWhole: true };

    expect(parse(pcap(order, 0xa1b2c3d4, 250))).toEqual(wanted);
    expect(parse(pcap(order, 0xa1b23c4d, 250_999))).toEqual(wanted);
    expect(parse(pcap(order, 0xa1b2cd34, 250, { extra: 8 }))).toEqual(wanted);
  });

  test('a pcapng has sections, interfaces and clocks of their own, in chunks of any size', () => {
    const records = [
      [LinkType.bare, 123_456, 'hello'],
      [LinkType.radiotap, 7, 'hello'],
      [LinkType.ppi, 500_000, 'hello'],
      [-1, 500_000, ''],
      [LinkType.ppi, 500_000, 'hello'],
    ];

    expect(parse(PCAPNG)).toEqual({ records, isWhole: true });
    expect(parse(...[...PCAPNG].map((byte) => Buffer.of(byte))).records).toEqual(records);
    expect(parse(PCAPNG.subarray(0, -3))).toEqual({
      records: records.slice(0, -1),
      isWhole: false,
    });
  });

  test.each([
    ['is empty', Buffer.alloc(0)],
    ['not a pcap or pcapng file', Buffer.from('Dear reader')],
    ['ends before its capture header', pcap('big', 0xa1b2c3d4, 0).subarray(0, 10)],
    ['past the limit of 262144', pcap('little', 0xa1b2c3d4, 0, { length: MAX_RECORD_BYTES + 1 })],
    [
      'past the limit',
      Buffer.concat([section('big'), pack('big', [32, 6], [32, 2 ** 31], [32, 0])]),
    ],
    ['interface 3, which is not described', Buffer.concat([section('big'), packet('big', 3, 0n)])],
  ])('refuses one that says: %s', (cause, bytes) => {
    expect(() => parse(bytes)).toThrow(cause);
  });

  test('a damaged pcapng is read or refused by name', () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(PCAPNG.length - 1), fc.nat(255)), { maxLength: 4 }),
        (damage) => {
          const bytes = Buffer.from(PCAPNG);
          for (const [offset, value] of damage) bytes[offset] = value;
          try {
            expect(parse(bytes).records.every(([, stamp]) => Number.isFinite(stamp))).toBe(true);
          } catch (error) {
            if (!(error instanceof CaptureFailure)) throw error;
          }
        },
      ),
      { numRuns: 1000 },
    );
  });
});

describe('frames', () => {
  const header = (transmitter = 4) =>
    buildHeader({ type: FrameType.qosData, addresses: [2, transmitter, 6] });
  const frame = (transmitter?) => Buffer.concat([header(transmitter), BYTES]);
  const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
  const ZEROS = Buffer.alloc(4);

  function extract(extractor, linkType, bytes, originalLength = bytes.length) {
    const found = extractor.extract({ ...spanOf(bytes), interface: { linkType }, originalLength });
    return typeof found === 'string' ? found : { bytes: bufferOf(found), fcs: found.fcs };
  }

  function extractAll(linkType, ...records) {
    const extractor = new FrameExtractor();
    return records.map((parts) => extract(extractor, linkType, Buffer.concat([parts].flat())));
  }

  test.each([
    [
      'radiotap with two presence words and an aligned timer',
      127,
      hex(`0000 1900 03000080 00000000 00000000 ${'11'.repeat(8)} 10`),
    ],
    ['PPI', 192, hex(`0000 2000 69000000 0200 1400 ${'00'.repeat(8)} 0100 ${'00'.repeat(10)}`)],
    ['Prism from a big-endian host', 119, Buffer.concat([hex('00000044 00000090')], 144)],
    ['AVS under the Prism link type', 119, Buffer.concat([hex('80211001 00000040')], 64)],
    ['AVS', 163, Buffer.concat([hex('80211002 00000050')], 80)],
    ['no header', 105, Buffer.alloc(0)],
  ])('finds a frame and its FCS behind %s', (_, linkType, radio) => {
    expect(extractAll(linkType, [radio, withCrc(frame())])).toEqual([
      { bytes: withCrc(frame()), fcs: 'good' },
    ]);
  });

  test('a record that claims to be cut is whole if its FCS is right', () => {
    const cut = (bytes) => extract(new FrameExtractor(), 105, bytes, 99);

    expect([cut(withCrc(frame())).fcs, cut(frame()).fcs]).toEqual(['good', 'cut']);
    expect(cut(frame().subarray(0, 25))).toBe('cut-short');
  });

  test('a record that lacks only a part of its FCS holds the whole frame', () => {
    const whole = Buffer.concat([hex('0000 0900 02000000 10'), withCrc(frame())]);
    const cutBy = (count) =>
      extract(new FrameExtractor(), 127, whole.subarray(0, -count), whole.length);

    expect([cutBy(1), cutBy(4)]).toEqual(Array(2).fill({ bytes: frame(), fcs: 'none' }));
    expect(cutBy(5).fcs).toBe('cut');
  });

  test.each([
    ['present', ['good', 'bad']],
    ['absent', ['none', 'none']],
    ['junk', ['blank', 'blank']],
  ])('the FCS mode %s overrules the capture', (mode, states) => {
    const extractor = new FrameExtractor(mode);

    expect([withCrc(frame()), frame()].map((each) => extract(extractor, 105, each).fcs)).toEqual(
      states,
    );
  });

  describe('four bytes of junk', () => {
    const JUNK = hex('a1b2c3d4');
    const bare = (type, ...body) => [buildHeader({ type, addresses: [2, 4, 6] }), ...body];
    const probe = bare(FrameType.probeRequest, hex('0003 6c6162 0101 82'));
    const sleep = bare(FrameType.qosNull);
    const ip = bare(FrameType.data, hex('aaaa03000000 0800 45000014'), Buffer.alloc(16));
    const states = (linkType, ...records) => extractAll(linkType, ...records).map(({ fcs }) => fcs);

    test('are found where a length field leaves them over, and then expected of every frame', () => {
      const records = [[frame()], probe, [frame()], ip, [frame()]].map((each) => [...each, JUNK]);

      expect(states(105, ...records)).toEqual(['none', 'blank', 'none', 'blank', 'blank']);
    });

    test('are not seen in frames that end where they should', () => {
      const endsInElement = [...probe, hex('0302 0106')];

      expect(states(105, probe, sleep, ip, endsInElement, endsInElement, frame())).toEqual(
        Array(6).fill('none'),
      );
    });

    test('may stand for an announced FCS, but never once a valid one was seen', () => {
      const radio = hex('0000 0900 02000000 10');
      const junk = Array(4).fill([radio, ...sleep, JUNK]);

      expect(states(127, ...junk)).toEqual(['bad', 'bad', 'blank', 'blank']);
      expect(states(127, [radio, withCrc(frame())], ...junk).slice(1)).toEqual(
        Array(4).fill('bad'),
      );
    });
  });

  test('the CRC by tables agrees with that of zlib, at every length and offset', () => {
    for (let length = 0; length < 300; length++) {
      const bytes = Buffer.concat([BYTES, withCrc(Buffer.alloc(length, `${length} bytes`))]);
      const span = { ...spanOf(bytes), start: BYTES.length };
      expect(endsInCrc(span)).toBe(true);
      bytes[BYTES.length + (length >> 1)] ^= 0x10;
      expect(endsInCrc(span)).toBe(false);
    }
  });

  test('padding after the MAC header is no part of the frame or its FCS', () => {
    const padded = [
      hex('0000 0900 02000000 30'),
      header(),
      hex('ffff'),
      withCrc(frame()).subarray(26),
    ];

    expect(extractAll(127, padded)).toEqual([{ bytes: withCrc(frame()), fcs: 'good' }]);
  });

  test("an unannounced FCS is expected once it is seen, though not for long on the capturer's own frames", () => {
    const damaged = [frame(), hex('01020304')];
    const found = extractAll(105, frame(8), withCrc(frame()), damaged, frame(10), frame(10));

    expect(found.map(({ fcs }) => fcs)).toEqual(['none', 'good', 'bad', 'bad', 'none']);
  });

  test("a simulator's FCS of zeros is removed once it is announced or proven", () => {
    const ack = buildHeader({ type: FrameType.ack, addresses: [2] });
    const bare = extractAll(105, [frame(), ZEROS], [ack, ZEROS], [frame(), ZEROS]);

    expect(bare.map(({ fcs }) => fcs)).toEqual(['none', 'blank', 'blank']);
    expect(extractAll(127, [hex('0000 0900 02000000 10'), frame(), ZEROS])[0].fcs).toBe('blank');
  });

  test('any bytes under any link type give a frame or a reason', () => {
    const starts = ['', '0000 0c00', '0000 2000 69000000', '80211001', '44000000'].map(hex);
    fc.assert(
      fc.property(
        fc.constantFrom(105, 119, 127, 163, 192),
        fc.constantFrom(...starts),
        fc.uint8Array({ maxLength: 60, size: 'max' }),
        (linkType, start, rest) => {
          const [found] = extractAll(linkType, [start, Buffer.from(rest)]);
          expect(['malformed', 'not-802.11'].includes(found) || found.bytes.length >= 10).toBe(
            true,
          );
        },
      ),
      { numRuns: 500 },
    );
  });
});
