import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import { Secret } from '../../../protocols/kernel/secret.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import { Akm } from '../../../protocols/wifi/elements.js';
import { Flag, FrameType } from '../../../protocols/wifi/mac-header.js';
import { buildEapolKey } from '../../../protocols/wifi/security/eapol-key.js';
import { masterKeyOf } from '../../../protocols/wifi/security/key-derivation.js';
import { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import { KeyMessages, WPA2_PERSONAL } from '../../../sim/wifi/key-messages.js';
import { ScriptedLink } from '../../../sim/wifi/scripted-link.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import {
  captureOf,
  connected,
  numbered,
  PMK,
  replay,
  STRICT,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

const TKIP = { pairwise: 'TKIP', group: 'TKIP' };
const WEP_104 = Buffer.from('thirteen-byte');
const secretOf = (bytes) => new Secret(bytes.toString('hex'));
const broadcast = (link, number, options = {}) =>
  link.data(numbered(number), { to: BROADCAST, type: FrameType.data, ...options });

const SUITES = [
  ['WPA with TKIP', { protocol: 'WPA', ...TKIP }],
  ['WPA with CCMP', { protocol: 'WPA', group: 'TKIP' }],
  ['WPA2 with TKIP and a WEP group key', { pairwise: 'TKIP', group: 'WEP-104' }],
  ['WPA2-PSK', {}],
  ['802.1X with CCMP-256', { akm: Akm.ieee8021x, pairwise: 'CCMP-256', group: 'CCMP-256' }],
  [
    '802.1X-SHA256 with GCMP',
    { akm: Akm.ieee8021xSha256, pairwise: 'GCMP-128', group: 'GCMP-128' },
  ],
  ['PSK-SHA256', { akm: Akm.pskSha256 }],
  ['SAE with GCMP-256', { akm: Akm.sae, pairwise: 'GCMP-256', group: 'GCMP-256' }],
  ['OWE', { akm: Akm.owe }],
  ['OWE with group 20', { akm: Akm.owe }, 48],
  ['OWE with group 21', { akm: Akm.owe }, 64],
];

function conversation(security, pmk, station?) {
  const link = new ScriptedLink({ security, pmk, station });
  const start = [link.associate(), link.handshake(), link.groupRekey(2)];
  return [
    start,
    link.data(numbered(0)),
    link.data(numbered(1), { from: 'station' }),
    broadcast(link, 2),
  ];
}

function wepLink() {
  const link = new ScriptedLink();
  const start = link.associate();
  link.keys.ap = new TemporalKey('WEP-104', WEP_104, { id: 3 });
  return { link, start };
}

test.each(SUITES)('%s: both directions and the group open', (_, security, pmkLength = 32) => {
  const pmk = Buffer.alloc(pmkLength, 3);
  const keys = { pmks: [secretOf(PMK), secretOf(pmk)] };
  const { numbers, report } = replay(conversation(security, pmk), { keys, ...STRICT });

  expect(numbers).toEqual([0, 1, 2]);
  expect(report).toMatchObject({ dropped: {}, warnings: [] });
});

describeNeeding(['tshark'], 'scripted captures', () => {
  test('are what tshark decrypts too', () => {
    const path = join(scratchFolder(), 'suites.pcap');
    const suites = SUITES.filter(([, , pmkLength]) => !pmkLength);
    const conversations = suites.map(([, security], index) =>
      conversation(security, PMK, 0x0200_0000_0100 + index).slice(0, -1),
    );
    const wep = wepLink();
    writeFileSync(path, captureOf([conversations, wep.start, wep.link.data(numbered(0))]));
    const keys = [`"wpa-psk","${PMK.toString('hex')}"`, `"wep","${WEP_104.toString('hex')}"`];
    const words = [
      '-r',
      path,
      ...keys.flatMap((key) => ['-o', `uat:80211_keys:${key}`]),
      '-Y',
      'llc.type == 0x0800',
    ];

    expect(
      execFileSync('tshark', words, { stdio: 'pipe' }).toString().trim().split('\n'),
    ).toHaveLength(2 * suites.length + 1);
  });
});

test('WEP-104 has no replay check, and a wrong key is named', () => {
  const { link, start } = wepLink();
  const frame = link.data(numbered(5));
  const script = [start, frame, frame, link.data(numbered(6), { key: null })];
  const wrong = replay(script, { keys: { wepKeys: [new Secret('0123456789')] } });

  expect(replay(script, { keys: { wepKeys: [secretOf(WEP_104)] } }).last(3)).toEqual([
    'delivered',
    'delivered',
    'unprotected',
  ]);
  expect(wrong.report.warnings).toEqual([
    expect.stringContaining('Wrong WEP key for the network 02:00:00:00:00:01'),
  ]);
  expect(replay(script).report.warnings).toEqual([expect.stringContaining('uses WEP')]);
});

test('four addresses are covered by the MIC', () => {
  const { link, start } = connected({});
  const frames = [0, 1].map((number) =>
    link.data(numbered(number), { flags: Flag.toDs, far: 0x0a }),
  );
  frames[1][29] ^= 2;
  const { last, packets } = replay([start, frames]);

  expect(last(2)).toEqual(['delivered', 'bad-mic']);
  expect(packets.at(-1).source).toBe(0x0a);
});

describe('the replay check', () => {
  test('has a counter for each TID, allows gaps, and is not moved by a forgery', () => {
    const { link, start } = connected({});
    const send = (packetNumber, qos = 0) =>
      link.data(numbered(packetNumber), { packetNumber, qos });
    const forged = send(900);
    forged[forged.length - 1] ^= 1;

    expect(
      replay([start, send(0), send(9), send(9), send(3, 5), forged, send(10)]).last(6),
    ).toEqual(['replay', 'delivered', 'replay', 'delivered', 'bad-mic', 'delivered']);
  });

  test('has a counter of their own for management frames', () => {
    const { link, start } = connected({ managementProtection: 'required' });
    const data = (packetNumber) => link.data(numbered(packetNumber), { packetNumber });
    const query = (packetNumber) =>
      link.management('ap', FrameType.action, Buffer.of(8, 0), { packetNumber });

    expect(replay([start, data(5), query(2), query(9), data(6), query(8)]).last(5)).toEqual([
      'delivered',
      'management',
      'management',
      'delivered',
      'replay',
    ]);
  });

  test('lets TKIP begin at 0, and a group key after its RSC', () => {
    const { link, start } = connected(TKIP);
    const first = link.data(numbered(0), { packetNumber: 0 });
    const script = [
      start,
      first,
      link.groupRekey(2, 70),
      [70, 71].map((packetNumber) => broadcast(link, packetNumber, { packetNumber })),
    ];

    expect(replay(script).numbers).toEqual([0, 71]);
  });

  test('is not restarted by a repeated message 3, or by a whole handshake played again', () => {
    const { link, start } = connected({});
    const handshake = start.at(-1);
    const frames = [link.data(numbered(0)), broadcast(link, 1)];

    expect(replay([start, frames, handshake.slice(2), frames]).numbers).toEqual([0, 1]);
    expect(replay([start, frames, handshake, frames]).numbers).toEqual([0, 1]);
  });
});

test('interleaved links open alike, whether their frames are many or few, long or short', () => {
  const shares = [
    [60, 1400],
    [20, 1400],
    [20, 30],
    [3, 30],
  ];
  const links = shares.map((_, index) => new ScriptedLink({ pmk: PMK, station: 0x20 + index }));
  const start = links.map((link) => [link.associate(), link.handshake()]);
  const sent = [];
  const frames = upTo(60).map((round) =>
    shares.flatMap(([count, length], index) =>
      round < count
        ? [links[index].data(numbered(sent.push(sent.length) - 1, length + round))]
        : [],
    ),
  );
  frames[5][0][100] ^= 1;
  const { numbers, report } = replay([start, frames]);

  expect(report.dropped).toEqual({ 'bad-mic': 1 });
  expect(numbers).toEqual(sent.filter((number) => number !== 3 * 4 + 2 * 3));
});

describe('a rekey', () => {
  test('retires the old key once the new one is in use, in the middle of a long batch too', () => {
    const { link, start } = connected({});
    const burst = (from) => upTo(1500).map((number) => link.data(numbered(from + number)));
    const before = burst(0);
    const old = link.keys.ap;
    const under = (number) => link.data(numbered(number), { key: old });
    const script = [start, before, link.handshake(), under(1500), burst(1501), under(0)];
    const { numbers, last } = replay(script);

    expect(numbers).toEqual(upTo(3001));
    expect(last(1)).toEqual(['bad-mic']);
  });

  test('keeps both keys with Extended Key ID', () => {
    const link = new ScriptedLink({ pmk: PMK });
    const start = [link.associate(), link.handshake(1)];
    const old = link.keys.ap;
    const [first, second, third, fourth] = link.handshake(0);
    const script = [
      start,
      first,
      second,
      third,
      link.data(numbered(0)),
      fourth,
      link.data(numbered(1), { key: old }),
    ];

    expect(replay(script, STRICT).numbers).toEqual([0, 1]);
  });

  test('of the group keeps the key with the other id', () => {
    const { link, start } = connected({});
    const old = link.keys.group;

    expect(
      replay([start, link.groupRekey(2), broadcast(link, 0), broadcast(link, 1, { key: old })])
        .numbers,
    ).toEqual([0, 1]);
  });

  test('is followed while its messages wait in a reorder window', () => {
    const { link, start } = connected({});
    const stuck = link.agree({ tid: 7, start: 1 });

    expect(
      replay([
        start,
        stuck,
        link.handshake(),
        link.data(numbered(0)),
        wait(60),
        link.data(numbered(1)),
      ]).numbers,
    ).toEqual([0, 1]);
  });
});

describe('a handshake with gaps', () => {
  test.each([
    [[1, 2, 3], 'open: handshake done'],
    [[0, 1, 3], 'open: protected data flows?'],
    [[0, 1, 2], 'open: protected data flows?'],
    [[0, 1], 'open: protected data flows?'],
  ])('messages %j give the key, but not in strict mode', (seen, conclusion) => {
    const { link, start } = connected({});
    const script = [start[1], seen.map((index) => start[2][index]), link.data(numbered(0))];

    expect(replay(script).numbers).toEqual([0]);
    expect(replay(script).history.at(-1)).toBe(conclusion);
    expect(replay(script, STRICT).numbers).toEqual([]);
  });
});

test('a message 2 without its security element still gives the key', () => {
  const link = new ScriptedLink();
  const messages = new KeyMessages(WPA2_PERSONAL, PMK);
  const nonces = [Buffer.alloc(32, 1), Buffer.alloc(32, 2)];
  const keys = messages.derive([link.addresses.ap, link.addresses.station], nonces);
  const reply = buildEapolKey(
    { isWpa: false, info: 0x010a, replayCounter: 1n, nonce: nonces[1] },
    16,
  );
  const start = [
    link.eapol('ap', messages.message1(1n, nonces[0])),
    link.eapol('station', keys.sign(reply)),
  ];

  expect(replay([start, link.data(numbered(0), { key: keys.temporalKey({}) })]).numbers).toEqual([
    0,
  ]);
});

describe('the warnings', () => {
  const passphrase = new Secret('right-for-one');
  const keys = { ssid: 'scripted', passphrase };
  const pmk = masterKeyOf(passphrase.reveal(), keys.ssid);
  const warningsOf = (script, given = keys) => replay(script, { keys: given }).report.warnings;

  test('name the one station whose passphrase is another', () => {
    const { numbers, report } = replay(
      [conversation({}, pmk), conversation({}, PMK, 0x0200_0000_0009)],
      { keys },
    );

    expect(numbers).toEqual([0, 1, 2]);
    expect(report.dropped['wrong-key']).toBe(3);
    expect(report.warnings).toEqual([
      expect.stringMatching(/^Wrong passphrase for station 02:00:00:00:00:09/),
    ]);
  });

  test('spare a station that got it right the second time', () => {
    const mistyped = new ScriptedLink({ pmk: PMK });

    expect(
      warningsOf([mistyped.associate(), mistyped.handshake().slice(0, 2), conversation({}, pmk)]),
    ).toEqual([]);
  });

  test.each([
    ['No key was given for 4 protected frames', conversation({}, pmk), {}],
    ['no handshake for station 02:00:00:00:00:02', conversation({}, pmk).slice(1), keys],
    ['is incomplete', [conversation({}, pmk)[0][1].slice(2), conversation({}, pmk).slice(1)], keys],
    ['add its PMK with --pmk', conversation({ akm: Akm.sae }, PMK), keys],
    ['Wrong PMK', conversation({ akm: Akm.sae }, PMK), { pmks: [secretOf(pmk)] }],
    [
      'Wrong passphrase or PMK',
      conversation({ akm: Akm.sae }, PMK),
      { ...keys, pmks: [secretOf(pmk)] },
    ],
    ['joined "scripted"; check --ssid', conversation({}, pmk), { ...keys, ssid: 'Scripted' }],
    ['fast transition', conversation({ akm: 4 }, pmk.toReversed()), keys],
  ])('say: %s', (words, script, given) => {
    expect(warningsOf(script, given)).toEqual([expect.stringContaining(words)]);
  });
});

describe('Michael', () => {
  function withForgeries() {
    const { link, start } = connected(TKIP);
    // The ICV does not cover the addresses; Michael does.
    const forge = (options = {}) => link.data(numbered(99), options).fill(0x0e, 21, 22);
    return { link, start, forge };
  }

  test('a failure is reported, and moves no counter', () => {
    const { link, start, forge } = withForgeries();
    const { last, history } = replay([start, forge({ packetNumber: 50 }), link.data(numbered(0))]);

    expect(last(2)).toEqual(['michael-failure', 'delivered']);
    expect(history.at(-1)).toBe('Michael failure');
  });

  test('a replay or a bad ICV is no Michael failure', () => {
    const { link, start, forge } = withForgeries();
    const script = [
      start,
      link.data(numbered(0)),
      forge({ packetNumber: 1 }),
      forge().fill(0, 40, 44),
    ];

    expect(replay(script).last(2)).toEqual(['replay', 'bad-mic']);
  });

  test('two in a minute start countermeasures, which in strict mode stop TKIP for a minute', () => {
    const { link, start, forge } = withForgeries();
    const send = (number) => link.data(numbered(number));
    const script = [
      start,
      forge(),
      wait(61_000),
      forge(),
      send(0),
      forge(),
      send(1),
      wait(61_000),
      send(2),
    ];

    expect(replay(script, STRICT).numbers).toEqual([0, 2]);
    expect(replay(script).numbers).toEqual([0, 1, 2]);
    expect(replay(script).history.filter((line) => line.includes('countermeasures'))).toHaveLength(
      1,
    );
  });
});
