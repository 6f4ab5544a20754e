import { describe, expect, test } from '@jest/globals';

import { RxStatus } from '../../../actors/wifi/pipeline/upper-mac/rx-status.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import { buildHeader, Flag, FrameType, Qos } from '../../../protocols/wifi/mac-header.js';
import { Ethertype, toMsduBody } from '../../../protocols/wifi/msdu.js';
import { ScriptedLink } from '../../../sim/wifi/scripted-link.js';
import {
  buildAmsdu,
  connected,
  numbered,
  replay,
  replayCase,
  STRICT,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

const hex = (text) => Buffer.from(text, 'hex');
const AP = 0x0200_0000_0001;
const STATION = 0x0200_0000_0002;

describe('conversion to Ethernet', () => {
  test.each([
    [0, 2, 4],
    [Flag.fromDs, 2, 6],
    [Flag.toDs, 6, 4],
    [Flag.toDs | Flag.fromDs, 6, 8],
    [Flag.fromDs | Flag.order, 2, 6],
  ])('with flags %d the packet goes to %d from %d', (flags, destination, source) => {
    const addresses = (flags & 3) === 3 ? [2, 4, 6, 8] : [2, 4, 6];
    const frame = Buffer.concat([
      buildHeader({ type: FrameType.qosData, flags, addresses }),
      numbered(7),
    ]);

    expect(replay([frame])).toMatchObject({ packets: [{ destination, source }], numbers: [7] });
  });

  test.each([
    ['RFC 1042', 'aaaa030000000806ff', 0x0806, 'ff'],
    ['a bridge tunnel', 'aaaa030000f880f3ff', 0x80f3, 'ff'],
    ['AARP', 'aaaa0300000080f3ff', 9, 'aaaa0300000080f3ff'],
    ['IPX', 'aaaa030000008137ff', 9, 'aaaa030000008137ff'],
    ['plain LLC', '424203ff', 4, '424203ff'],
    ['LLC too long for a length', '42'.repeat(1600), 0x8870, '42'.repeat(1600)],
  ])('%s', (_, body, type, payload) => {
    expect(replay([new ScriptedLink().data(hex(body))]).packets).toMatchObject([
      { type, payload: hex(payload) },
    ]);
  });

  test("a mesh header is removed, and its addresses become the packet's", () => {
    const body = Buffer.concat([hex('021f0100000000000000000a00000000000c'), numbered(3)]);
    const frame = new ScriptedLink().data(body, { flags: Flag.toDs, qos: 0x100 });

    expect(replay([frame])).toMatchObject({
      packets: [{ destination: 10, source: 12 }],
      numbers: [3],
    });
  });

  test('ad hoc peers need no association, even in strict mode', () => {
    const frame = Buffer.concat([
      buildHeader({ type: FrameType.data, addresses: [2, 4, 6] }),
      numbered(1),
    ]);

    expect(replay([frame], STRICT).numbers).toEqual([1]);
  });
});

describe('an A-MSDU', () => {
  const subframe = (number, changes = {}) => ({
    destination: STATION,
    source: AP,
    body: numbered(number, 21 + number),
    ...changes,
  });
  const amsdu = (link, subframes, options = {}) =>
    link.data(buildAmsdu(subframes), { qos: Qos.amsdu, ...options });

  test('delivers its subframes, but for those that name another station or sender', () => {
    const { link, start } = connected({});
    const down = amsdu(link, [
      subframe(0),
      subframe(1, { destination: 0x0a }),
      subframe(2, { destination: BROADCAST }),
    ]);
    const up = amsdu(link, [subframe(3, { source: 0x0a }), subframe(4, { source: STATION })], {
      from: 'station',
    });
    const { numbers, report, fates } = replay([start, down, up]);

    expect(numbers).toEqual([0, 2, 4]);
    expect(fates.at(-2)).toMatchObject({ fate: 'delivered', packets: 2 });
    expect(report.links.map(({ skippedSubframes }) => skippedSubframes).slice(0, 2)).toEqual([
      1, 1,
    ]);
  });

  test('hides no data behind EAPOL in the clear', () => {
    const { link, start } = connected({});
    const eapol = subframe(0, {
      body: toMsduBody({ type: Ethertype.eapol, payload: hex('01010000') }),
    });

    expect(replay([start, amsdu(link, [eapol, subframe(1)], { key: null })]).numbers).toEqual([]);
  });

  test.each([
    [
      'a length past its end',
      {},
      (link) =>
        link.data(buildAmsdu([subframe(0), subframe(1)]).subarray(0, -1), { qos: Qos.amsdu }),
    ],
    [
      'an LLC header for an address',
      {},
      (link) => amsdu(link, [subframe(0, { destination: 0xaaaa03000000 }), subframe(1)]),
    ],
    ['a group address', {}, (link) => amsdu(link, [subframe(0)], { to: BROADCAST })],
    [
      'four addresses on a link of three',
      {},
      (link) => amsdu(link, [subframe(0)], { flags: Flag.toDs }),
    ],
    ['TKIP', { pairwise: 'TKIP' }, (link) => amsdu(link, [subframe(0)])],
  ])('is dropped whole with %s', (_, security, make) => {
    const { link, start } = connected(security);

    expect(replay([start, make(link)]).last(1)).toEqual(['bad-amsdu']);
  });
});

describe('fragments', () => {
  test.each([undefined, {}, { pairwise: 'GCMP-256' }, { pairwise: 'TKIP' }])(
    'are joined under %j',
    (security) => {
      const { link, start } = connected(security);
      const { packets, fates, last } = replay([start, link.fragments(numbered(5, 52), 12)]);

      expect(packets.at(-1).payload).toEqual(numbered(5, 52).subarray(8));
      expect(last(12)).toEqual([...Array(11).fill('reassembled'), 'delivered']);
      expect(fates.at(-1).status).toBe(RxStatus.forward | RxStatus.lengthUpdate);
    },
  );

  test('need the one before them', () => {
    const { link, start } = connected();
    const [first, second, third] = link.fragments(numbered(0), 3);

    expect(replay([start, second, first, third]).last(3)).toEqual([
      'fragment-orphan',
      'fragment-incomplete',
      'fragment-orphan',
    ]);
  });

  test('wait 100 ms, or as long as is set', () => {
    const { link, start } = connected();
    const [one, other] = [0, 1].map((number) => link.fragments(numbered(number), 2));
    const script = [start, one[0], wait(60), other[0], wait(60), one[1], other[1]];

    expect(replay(script).numbers).toEqual([1]);
    expect(replay(script, { settings: { fragmentTimeoutMs: 2000 } }).numbers).toEqual([0, 1]);
  });

  test("share a receiver's pool of three, where the oldest gives way", () => {
    const links = upTo(4).map((index) => new ScriptedLink({ station: 2 * index + 2 }));
    const script = (from) => {
      const pairs = links.map((link, number) => link.fragments(numbered(number), 2, { from }));
      return [pairs.map(([first]) => first), pairs.map(([, second]) => second)];
    };

    expect(replay(script('station'))).toMatchObject({
      numbers: [1, 2, 3],
      report: { dropped: { 'fragment-evicted': 1 } },
    });
    expect(replay(script('station'), { settings: { fragmentPool: 4 } }).numbers).toEqual(upTo(4));
    expect(replay(script('ap')).numbers).toEqual(upTo(4));
  });

  test.each([
    ['a packet number is skipped', (link) => link.fragments(numbered(0), 2, { sequence: 5 })[1]],
    [
      'one is in the clear',
      (link) => link.fragments(numbered(0), 2, { sequence: 5, key: null })[1],
    ],
    [
      'the key changes',
      (link) => [link.handshake(), link.fragments(numbered(0), 2, { sequence: 5 })[1]],
    ],
  ])('are not joined when %s', (_, rest) => {
    const { link, start } = connected({});
    const [first] = link.fragments(numbered(0), 2, { sequence: 5 });

    expect(replay([start, first, rest(link)])).toMatchObject({
      numbers: [],
      report: { dropped: { 'fragment-mismatch': 1 } },
    });
  });

  test('do not outlast an association, and never go to a group', () => {
    const { link, start } = connected();
    const [first, second] = link.fragments(numbered(0), 2);
    const { report } = replay([
      start,
      first,
      link.associate(),
      second,
      link.fragments(numbered(1), 2, { to: BROADCAST }),
    ]);

    expect(report.dropped).toEqual({
      'fragment-incomplete': 1,
      'fragment-orphan': 1,
      'group-fragment': 2,
    });
  });
});

test('an A-MSDU subframe may be as long as any MSDU, and no longer', () => {
  const { link, start } = connected();
  const { station: destination, ap: source } = link.addresses;
  const subframes = [2304, 2305].map((length) => ({
    destination,
    source,
    body: numbered(length, length - 8),
  }));
  const { numbers, report } = replay([start, link.data(buildAmsdu(subframes), { qos: Qos.amsdu })]);

  expect(numbers).toEqual([2304]);
  expect(report.links.map(({ skippedSubframes }) => skippedSubframes)).toContain(1);
  expect(replayCase('amsdu-long-subframe.pcap').last(1)).toEqual(['bad-amsdu']);
});
