import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { Secret } from '../../../protocols/kernel/secret.js';
import { BROADCAST } from '../../../protocols/wifi/address.js';
import {
  buildElement,
  buildSecurityElement,
  buildVendorElement,
  IEEE_OUI,
} from '../../../protocols/wifi/elements.js';
import { buildEapolKey } from '../../../protocols/wifi/security/eapol-key.js';
import { masterKeyOf } from '../../../protocols/wifi/security/key-derivation.js';
import { parseDirectLinkChange } from '../../../protocols/wifi/security/tdls.js';
import { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import { WPA2_PERSONAL } from '../../../sim/wifi/key-messages.js';
import { ScriptedLink } from '../../../sim/wifi/scripted-link.js';
import { describeNeeding, shared } from '../../support/needs.js';
import {
  connected,
  framesOfCase,
  LAB_KEYS,
  numbered,
  replay,
  replayCase,
  replayFile,
  STRICT,
  upTo,
} from '../../support/wifi-captures.js';

const secretOf = (bytes) => new Secret(bytes.toString('hex'));
/** The numbers in the UDP datagrams of the fixtures' cases. */
const datagramsOf = ({ packets }) =>
  packets.filter(({ type }) => type === 0x0800).map(({ payload }) => payload.readUInt32BE(28));

test.each([
  ['control', 10],
  ['no-message1', 5],
  ['esp32-junk-fcs', 10],
  ['late-assoc-retry', 5],
  ['rejoin-missed', 21],
  ['ft-psk-roam', 6],
])('%s gives %d datagrams, and no warning', (name, count) => {
  const result = replayCase(`${name}.pcap`);

  expect([datagramsOf(result).length, result.report.warnings]).toEqual([count, []]);
});

test('a wrong word on the FCS gets a warning that names the right one', () => {
  const { report } = replayCase('esp32-junk-fcs.pcap', { fcs: 'absent' });

  expect(report.dropped).toEqual({ 'bad-mic': 10 });
  expect(report.warnings).toEqual([expect.stringContaining('try --fcs junk')]);
});

describe('a key that changes unseen', () => {
  test('is named, with the frame where it happened', () => {
    const { report } = replayCase('rekey-missed.pcap');

    expect(report.dropped).toEqual({ 'bad-mic': 20 });
    expect(report.warnings).toEqual([
      expect.stringMatching(
        /station 02:00:00:00:00:02 changed unseen: from frame 15 on, 20 frames/,
      ),
    ]);
  });

  test('is named for a group too', () => {
    const { link, start } = connected({});
    const broadcast = (number) => link.data(numbered(number), { to: BROADCAST });
    const before = broadcast(0);
    link.groupRekey(2);

    expect(replay([start, before, upTo(3).map(broadcast)]).report.warnings).toEqual([
      expect.stringContaining('group key of 02:00:00:00:00:01 changed unseen'),
    ]);
  });

  test('is not suspected for damaged frames among good ones', () => {
    const { link, start } = connected({});
    const frames = upTo(30).map((number) => link.data(numbered(number)));
    for (const frame of frames.filter((_, index) => index % 4 === 1)) frame[40] ^= 1;

    expect(replay([start, frames]).report).toMatchObject({
      dropped: { 'bad-mic': 8 },
      warnings: [],
    });
  });
});

describe('fast transition', () => {
  const frames = framesOfCase('ft-psk-roam.pcap');
  const [REQUEST, RESPONSE] = [15, 16];
  const without = (...indexes) => frames.filter((_, index) => !indexes.includes(index));

  test('needs no inference', () => {
    expect(datagramsOf(replayCase('ft-psk-roam.pcap', STRICT))).toEqual(upTo(6));
  });

  test.each([
    ['the authentication, as over the DS', [13, 14]],
    ['the request', [REQUEST]],
    ['the response', [RESPONSE]],
  ])('is followed without %s', (_, missed) => {
    expect(datagramsOf(replay(without(...missed), { keys: LAB_KEYS }))).toEqual(upTo(6));
  });

  test('is followed in a capture that begins with the roam, from a PMK', () => {
    const keys = { pmks: [secretOf(masterKeyOf('lab-secret', 'lab'))] };

    expect(datagramsOf(replay(frames.slice(REQUEST), { keys }))).toEqual([3, 4, 5]);
    expect(replay(frames.slice(RESPONSE), { keys }).report.warnings).toEqual([
      expect.stringContaining('add --ssid'),
    ]);
  });

  test("takes the new access point's group key, with its counter", () => {
    const result = replayCase('ft-psk-group-key.pcap');

    expect(datagramsOf(result).slice(-2)).toEqual([3, 8]);
    expect(result.report.dropped).toEqual({ replay: 1 });
  });

  test('gives every frame a fate, however its elements are damaged', () => {
    const roam = framesOfCase('ft-psk-group-key.pcap').slice(REQUEST - 2);
    const keys = { ssid: 'lab', pmks: [secretOf(masterKeyOf('lab-secret', 'lab'))] };
    const damage = fc.tuple(fc.nat(3), fc.integer({ min: 24, max: 210 }), fc.nat(255));
    fc.assert(
      fc.property(fc.array(damage, { minLength: 1, maxLength: 4 }), (changes) => {
        const damaged = roam.map((frame) => Buffer.from(frame));
        for (const [index, offset, value] of changes) damaged[index][offset] = value;
        expect(replay(damaged, { keys }).fates).toHaveLength(roam.length);
      }),
    );
  });

  test('names a wrong passphrase', () => {
    const keys = { ssid: 'lab', passphrase: new Secret('not-the-one') };
    const { report } = replay(frames.slice(REQUEST), { keys });

    expect(report.dropped).toEqual({ 'wrong-key': 3 });
    expect(report.warnings).toEqual([expect.stringContaining('Wrong passphrase')]);
  });
});

describe('a direct link', () => {
  test('has its key from the setup, keeps its counters through the confirmation, and ends', () => {
    expect(replayCase('tdls.pcap').last(6)).toEqual([
      'delivered',
      'delivered',
      'replay',
      'delivered',
      'delivered',
      'not-associated',
    ]);
  });

  test('takes no key from a message with any of its signed bytes changed', () => {
    const { payload } = replayCase('tdls.pcap').packets.find(({ type }) => type === 0x890d);
    const keyOf = (bytes) => parseDirectLinkChange(bytes)?.createKey;
    const FIRST_ELEMENT = 8;

    expect(keyOf(payload)).toBeDefined();
    for (let offset = FIRST_ELEMENT; offset < payload.length; offset++) {
      expect(
        keyOf(Buffer.from(payload).fill(payload[offset] ^ 4, offset, offset + 1)),
      ).toBeUndefined();
      expect(keyOf(payload.subarray(0, offset))).toBeUndefined();
    }
  });

  test('whose setup was missed is named as such', () => {
    const frames = framesOfCase('tdls.pcap');
    const { last, report } = replay([frames.slice(0, 9), frames[13]], { keys: LAB_KEYS });

    expect(last(1)).toEqual(['no-key']);
    expect(report.warnings).toEqual([expect.stringContaining('no TDLS setup')]);
  });
});

describe('a temporal key that is given', () => {
  const material = (length, fill = 7) => Buffer.from(upTo(length).map((index) => index * fill));

  function linkUnder(cipher, key) {
    const link = new ScriptedLink();
    link.keys.ap = new TemporalKey(cipher, key);
    link.keys.station = new TemporalKey(cipher, key, { sender: 'supplicant' });
    return link;
  }

  test.each([
    ['CCMP-128', 16, 16],
    ['GCMP-128', 16, 16],
    ['CCMP-256', 32, 32],
    ['GCMP-256', 32, 32],
    ['TKIP', 32, 32],
    ['TKIP', 32, 16],
  ])('opens %s of %d bytes from %d, with a counter for each direction', (cipher, length, given) => {
    const link = linkUnder(cipher, material(length));
    const down = upTo(20).map((number) => link.data(numbered(number)));
    const up = link.data(numbered(20), { from: 'station' });
    const keys = { tks: [material(16, 3), material(given)].map(secretOf) };
    const { numbers, report } = replay([down, up, down[0]], { keys });

    expect(numbers).toEqual(upTo(21));
    expect(report).toMatchObject({ dropped: { replay: 1 }, warnings: [] });
  });

  test('takes over after a missed rekey, and opens group frames', () => {
    const { link, start } = connected({});
    const before = link.data(numbered(0));
    link.keys.ap = new TemporalKey('CCMP-128', material(16));
    link.keys.group = new TemporalKey('CCMP-128', material(16, 3), { id: 2 });
    const after = [link.data(numbered(1)), link.data(numbered(2), { to: BROADCAST })];
    const tks = [material(16), material(16, 3)].map(secretOf);
    const keys = { pmks: [secretOf(Buffer.alloc(32, 0x5a))], tks };

    expect(replay([start, before, after], { keys }).numbers).toEqual([0, 1, 2]);
  });

  test('says so when it leaves the group frames shut', () => {
    const link = linkUnder('CCMP-128', material(16));
    link.keys.group = new TemporalKey('CCMP-128', material(16, 3), { id: 1 });
    const script = [link.data(numbered(0)), link.data(numbered(1), { to: BROADCAST })];

    expect(replay(script, { keys: { tks: [secretOf(material(16))] } }).report.warnings).toEqual([
      expect.stringContaining('group key of 02:00:00:00:00:01 is not known for 1 frame'),
    ]);
  });

  test('that fits nothing leaves frames without a key, not damaged', () => {
    const frame = linkUnder('CCMP-128', material(16)).data(numbered(0));
    const { report } = replay([frame], { keys: { tks: [secretOf(material(16, 3))] } });

    expect(report.dropped).toEqual({ 'no-key': 1 });
    expect(report.warnings).toEqual([expect.stringContaining('No --tk given opens')]);
  });
});

test('each network has its own passphrase', () => {
  const networks = ['one', 'two', 'three'].map((ssid) => ({
    ssid,
    passphrase: new Secret(`secret of ${ssid}`),
  }));
  const script = networks.map(({ ssid, passphrase }, index) => {
    const pmk = masterKeyOf(passphrase.reveal(), ssid);
    const link = new ScriptedLink({ ssid, pmk, ap: 0x10 + index, station: 0x20 + index });
    return [link.associate(), link.handshake(), link.data(numbered(index))];
  });
  const { numbers, report } = replay(script, { keys: { networks: networks.slice(0, 2) } });

  expect(numbers).toEqual([0, 1]);
  expect(report.warnings).toEqual([expect.stringContaining('"one" or "two", but station')]);
});

describe('a multi-link connection', () => {
  test.each([{}, LAB_KEYS])('is named from its association', (keys) => {
    const link = new ScriptedLink();
    const frames = link.associate();
    frames.push(Buffer.concat([frames.pop(), buildElement(255, Buffer.of(107, 0, 0))]));

    expect(replay(frames, { keys }).report.warnings).toEqual([
      expect.stringMatching(/^Frames 1 to 4 are a multi-link connection.*not supported/),
    ]);
  });

  test('is named from its handshake, and its key is not called wrong', () => {
    const { link, start } = connected({});
    const ownAddress = buildVendorElement(IEEE_OUI, 3, Buffer.alloc(6, 2));
    const data = Buffer.concat([buildSecurityElement(WPA2_PERSONAL), ownAddress]);
    const fields = { isWpa: false, info: 0x010a, replayCounter: 1n, nonce: Buffer.alloc(32, 1) };
    const reply = link.data(
      Buffer.concat([
        Buffer.from('aaaa03000000888e', 'hex'),
        buildEapolKey({ ...fields, data }, 16),
      ]),
      { from: 'station', key: null },
    );
    const { report } = replay([start[2][0], reply, link.data(numbered(0))]);

    expect(report.dropped).toEqual({ 'no-key': 1 });
    expect(report.warnings).toEqual([expect.stringContaining('multi-link')]);
  });
});

describeNeeding(['shared'], 'public captures', () => {
  const path = (name) => shared('cases/wifi/public', name);

  test.each([{}, LAB_KEYS])('a FILS connection is named', (keys) => {
    const { warnings } = replayFile(path('fils-handshake.pcapng'), { keys }).report;

    expect(warnings[0]).toMatch(/^Frames 49 to 55 are a FILS connection.*not supported/);
    expect(warnings.join()).not.toMatch(/capture while|--passphrase/);
  });

  test.each([undefined, 0x5cf8_a18d_02d2])('a ping crosses a direct link', (station) => {
    const keys = { ssid: 'TDLS-5.8', passphrase: new Secret('12345678') };
    const { packets, report } = replayFile(path('wpa-test-decode-tdls.pcap.gz'), { keys, station });
    const echoTypes = packets
      .filter(({ type }) => type === 0x0800)
      .map(({ payload }) => payload[20]);

    expect([echoTypes, report.warnings]).toEqual([station ? [0] : [8, 0], []]);
  });

  test('Suite B gives its 27 EAPOL packets', () => {
    const pmk = new Secret(
      'fc738f5b63ba93ebf0a45d42c5a0b1b5064649fa98f59bc062c2944de3780fe276088c95daaf672deb6780051aa13563',
    );
    const { packets, report } = replayFile(path('wpa3-suiteb-192.pcapng.gz'), {
      keys: { pmks: [pmk] },
    });

    expect(packets.filter(({ type }) => type === 0x888e)).toHaveLength(27);
    expect(report.dropped['no-key']).toBeUndefined();
  });
});
