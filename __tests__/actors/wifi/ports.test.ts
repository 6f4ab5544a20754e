import { describe, expect, test } from '@jest/globals';

import { MAX_HISTORY } from '../../../actors/wifi/pipeline/link-journal.js';
import {
  RxFlag,
  RxFlagShift,
  RxStatus,
} from '../../../actors/wifi/pipeline/upper-mac/rx-status.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import { words } from '../../../protocols/wifi/fields.js';
import { buildHeader, Flag, FrameType, withFlag } from '../../../protocols/wifi/mac-header.js';
import { Ethertype, toMsduBody } from '../../../protocols/wifi/msdu.js';
import { BipSuite } from '../../../protocols/wifi/security/integrity-key.js';
import { associationResponse } from '../../../sim/wifi/management-bodies.js';
import { ScriptedLink } from '../../../sim/wifi/scripted-link.js';
import {
  connected,
  numbered,
  PMK,
  replay,
  STRICT,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

const EAPOL_START = toMsduBody({ type: Ethertype.eapol, payload: Buffer.of(1, 1, 0, 0) });
const STATION = 0x0200_0000_0002;
const OTHER = 0x0200_0000_0009;
const deauthentication = (link, options = {}) =>
  link.management('ap', FrameType.deauthentication, words(3), options);
const broadcast = (link, number, options = {}) =>
  link.data(numbered(number), { to: BROADCAST, ...options });

describe('the port', () => {
  test('passes nothing, then only EAPOL, then only what is protected, then nothing', () => {
    const link = new ScriptedLink({ pmk: PMK });
    const clear = () => link.data(numbered(9), { key: null });
    const [authentication, ...association] = link.associate();
    const script = [
      authentication,
      clear(),
      association,
      clear(),
      link.data(EAPOL_START),
      link.handshake(),
    ];
    script.push(
      clear(),
      link.data(numbered(0)),
      deauthentication(link),
      link.data(numbered(1)),
      clear(),
    );
    const { fates, numbers, history } = replay(script);

    expect(numbers).toEqual([0]);
    expect(fates.flatMap(({ reason }) => reason ?? [])).toEqual([
      'not-associated',
      'port-controlled',
      'unprotected',
      'not-associated',
      'not-associated',
    ]);
    expect(history.filter((line) => !line.includes('key'))).toEqual([
      'controlled: associated',
      'open: handshake done',
      'closed: deauthenticated, reason 3',
    ]);
  });

  test('may have another control ethertype', () => {
    const { link, start } = connected({});
    const wapi = link.data(toMsduBody({ type: 0x88b4, payload: Buffer.alloc(4) }), { key: null });
    const script = [start[1], wapi, link.data(EAPOL_START, { key: null })];

    expect(replay(script, { settings: { controlEthertype: 0x88b4 } }).last(2)).toEqual([
      'delivered',
      'port-controlled',
    ]);
  });

  test('never forwards EAPOL for another device', () => {
    const { link, start } = connected();
    const to = (far) => link.data(EAPOL_START, { from: 'station', far });

    expect(replay([start, to(OTHER), to(0x0180_c200_0003)]).last(2)).toEqual([
      'misaddressed-eapol',
      'delivered',
    ]);
  });

  test('stays closed after a refused association, and reports the data as spurious', () => {
    const link = new ScriptedLink();
    const refusal = link.management(
      'ap',
      FrameType.associationResponse,
      associationResponse(17, 0),
    );
    const { fates } = replay([
      link.associate().slice(0, 3),
      refusal,
      link.data(numbered(0), { from: 'station' }),
    ]);

    expect(fates.at(-1)).toMatchObject({ reason: 'not-associated', status: RxStatus.spurious });
  });

  test.each([
    ['began before the capture', () => []],
    ['lost its response', (link) => link.associate().slice(0, 3)],
    ['was missed after the authentication', (link) => [link.associate().slice(0, 2), wait(1100)]],
  ])('is inferred open when the association %s, but not in strict mode', (_, seen) => {
    const link = new ScriptedLink();
    const script = [seen(link), link.data(numbered(0)), broadcast(link, 1)];

    expect(replay(script)).toMatchObject({ numbers: [0, 1], history: ['open: data flows?'] });
    expect(replay(script, STRICT).report.dropped).toEqual({ 'not-associated': 2 });
  });

  test('is not opened by a stranger, and closes when the station roams', () => {
    const { link, start } = connected();
    const next = new ScriptedLink({ ap: OTHER });
    const script = [
      start,
      next.data(numbered(0)),
      next.associate(),
      next.data(numbered(1)),
      link.data(numbered(2)),
    ];

    expect(replay(script).numbers).toEqual([1]);
  });

  test('keeps the start and the end of a long history', () => {
    const link = new ScriptedLink();
    const [{ history, omittedHistory }] = replay(
      upTo(50).map(() => [link.associate(), deauthentication(link)]),
    ).report.links;

    expect([history.length, omittedHistory]).toEqual([MAX_HISTORY, 100 - MAX_HISTORY]);
    expect([history[0].frame, history.at(-1).frame]).toEqual([4, 250]);
  });
});

describe('the station table', () => {
  test('refuses a station when it is full, until an entry closes', () => {
    const links = [2, 4].map((station) => new ScriptedLink({ station }));
    const send = (index) => links[index].data(numbered(index), { from: 'station' });
    const { numbers, report } = replay([send(0), send(1), deauthentication(links[0]), send(1)], {
      settings: { maxStations: 1 },
    });

    expect(numbers).toEqual([0, 1]);
    expect(report.dropped).toEqual({ 'table-full': 1 });
    expect(report.warnings).toEqual([expect.stringContaining('No room')]);
  });

  test('gives the flags of a frame their indexes', () => {
    const { link, start } = connected();
    const other = new ScriptedLink({ station: OTHER });
    const { fates } = replay([
      start,
      other.associate(),
      other.data(numbered(0), { from: 'station', far: link.addresses.station, qos: 5 }),
    ]);

    expect(fates.at(-1)).toMatchObject({
      status: RxStatus.allocate | RxStatus.forward,
      flags:
        (5 << RxFlagShift.priority) | (1 << RxFlagShift.station) | (0 << RxFlagShift.destination),
    });
    expect(fates[0].flags & RxFlag.mpdu).toBe(RxFlag.mpdu);
  });
});

describe('the duplicate filters', () => {
  test("drop a station's retry only after its first copy, TID by TID", () => {
    const { link, start } = connected();
    const send = (qos, flags = 0) => link.data(numbered(qos), { qos, flags, sequence: 7 });
    const script = [start, send(0, Flag.retry), send(1, Flag.retry), send(0, Flag.retry), send(0)];

    expect(replay(script).last(4)).toEqual(['delivered', 'delivered', 'duplicate', 'delivered']);
  });

  test('remember one frame of all strangers', () => {
    const [one, other] = [4, 6].map((ap) =>
      new ScriptedLink({ ap }).management('ap', FrameType.probeResponse, Buffer.alloc(12), {
        flags: Flag.retry,
      }),
    );

    expect(replay([one, one, other, one]).last(4)).toEqual([
      'management',
      'repeated-management',
      'management',
      'management',
    ]);
  });

  test('keep a repeated association response from starting the link again', () => {
    const { link, start } = connected({});
    const repeat = withFlag(start[1][3], Flag.retry);

    expect(replay([start, repeat, link.data(numbered(0))]).numbers).toEqual([0]);
  });
});

describe('group frames', () => {
  const { link, start } = connected();
  const foreign = new ScriptedLink({ ap: 0x0200_0000_0077, station: OTHER });
  const second = new ScriptedLink({ station: OTHER });
  const script = [
    start,
    second.associate(),
    broadcast(link, 0),
    broadcast(link, 1, { far: STATION }),
    broadcast(foreign, 2),
    second.data(numbered(3)),
  ];

  test('are delivered once, however many stations hear them', () => {
    expect(replay(script).numbers).toEqual([0, 1, 2, 3]);
  });

  test('reach one station from its own access point, without its own multicasts', () => {
    const { last, report } = replay(script, { station: STATION });

    expect(last(4)).toEqual(['delivered', 'own-multicast', 'not-associated', 'not-for-us']);
    expect(report.links.every(({ receiver }) => receiver === '02:00:00:00:00:02')).toBe(true);
    expect(replay(script, { station: 0x0404 }).report.warnings).toEqual([
      expect.stringContaining('check --station'),
    ]);
  });

  test('that deauthenticate close every station, at both ends', () => {
    const after = [link.data(numbered(4)), second.data(numbered(5), { from: 'station' })];

    expect(replay([script, deauthentication(link, { to: BROADCAST }), after]).last(2)).toEqual([
      'not-associated',
      'not-associated',
    ]);
  });
});

describe('management frames', () => {
  test('are routed by their type and category', () => {
    const { link, start } = connected();
    const actions = [3, 7, 8, 13, 4].map((category) =>
      link.management('ap', FrameType.action, Buffer.of(category, 0, 0)),
    );

    expect(replay([start[0], start[1][0], actions]).fates.map(({ route }) => route)).toEqual([
      'scan',
      'connection',
      'block-ack',
      'link',
      'connection',
      'mesh',
      'host',
    ]);
  });

  test('under protection count only when protected, and only once', () => {
    const { link, start } = connected({ managementProtection: 'capable' });
    const action = (category, options?) =>
      link.management('ap', FrameType.action, Buffer.of(category, 0), options);
    const query = action(8);
    const script = [
      start,
      deauthentication(link, { key: null }),
      action(3, { key: null }),
      action(4, { key: null }),
      query,
      query,
    ];
    script.push(link.data(numbered(0)), deauthentication(link), link.data(numbered(1)));

    expect(replay(script).last(8)).toEqual([
      'unprotected',
      'unprotected',
      'management',
      'management',
      'replay',
      'delivered',
      'management',
      'not-associated',
    ]);
  });

  test.each(Object.entries(BipSuite))(
    'to the group need a right signature: %s',
    (_, groupManagement) => {
      const { link, start } = connected({ managementProtection: 'required', groupManagement });
      const header = buildHeader({
        type: FrameType.deauthentication,
        addresses: [BROADCAST, link.addresses.ap, link.addresses.ap],
      });
      const signed = Buffer.concat([header, link.integrityKey.sign(header, words(3))]);
      const forged = Buffer.from(signed).fill(4, 24, 25);
      const script = [
        start,
        Buffer.concat([header, words(3)]),
        forged,
        link.data(numbered(0)),
        signed,
        link.data(numbered(1)),
      ];

      expect(replay(script).last(5)).toEqual([
        'unprotected',
        'bad-mic',
        'delivered',
        'management',
        'not-associated',
      ]);
    },
  );
});

describe('power save', () => {
  const VOICE_ONLY = 0x01;
  const powerOf = (script) =>
    replay(script).report.links.find(({ receiver }) => receiver.endsWith('01')).power;
  const link = new ScriptedLink({ qosInfo: VOICE_ONLY });
  const announce = (flags, qos = 0) =>
    link.data(Buffer.alloc(0), { from: 'station', type: FrameType.qosNull, flags, qos });
  const poll = link.control('station', FrameType.psPoll);

  test('counts dozes, PS-Polls while asleep, and triggers of a U-APSD category', () => {
    const asleep = [
      announce(Flag.powerSave, 6),
      poll,
      poll,
      announce(Flag.powerSave),
      announce(Flag.powerSave, 6),
    ];

    expect(
      powerOf([link.associate(), poll, asleep, announce(0), poll, announce(Flag.powerSave)]),
    ).toEqual({ dozes: 2, polls: 2, servicePeriods: 1 });
  });

  test('is monitored between the association request and the registration', () => {
    const [first, second, request, response] = link.associate();

    expect(powerOf([first, second, request, announce(Flag.powerSave), response, poll]).polls).toBe(
      1,
    );
    expect(powerOf([first, second, announce(Flag.powerSave), request, response, poll]).polls).toBe(
      0,
    );
  });
});
