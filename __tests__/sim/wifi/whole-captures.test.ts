import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import { Secret } from '../../../protocols/kernel/secret.js';
import { parseAddress } from '../../../protocols/wifi/address.js';
import { describeNeeding, shared } from '../../support/needs.js';
import { replayFile, wifiFixture } from '../../support/wifi-captures.js';

/** Where `receiver_notes` says that a correct receiver differs from tshark. */
const DIFFERENCES = {
  // Group frames under TKIP, which tshark leaves shut.
  'wpa-Induction.pcap.gz': {
    links: { '00:0c:41:82:b2:55>group': 73 },
    types: { '0x0800': 14, '0x0806': 8, '0x86dd': 9, '0x80f3': 19, llc: 23 },
    undecrypted: [3, 26, 47],
  },
  'sim-fragments-tkip.pcap': {
    links: { '00:00:00:00:00:01>group': 1 },
    types: { '0x0806': 1 },
    undecrypted: [],
  },
  // Frame 117 repeats 114 without the Retry bit, and 132 has packet number 0.
  'wpa3-sae.pcapng.gz': {
    links: { '9c:d6:43:e7:bb:68>9c:d6:43:32:b9:f1': -1, '9c:d6:43:32:b9:f1>9c:d6:43:e7:bb:68': -1 },
    types: { '0x0800': -2 },
    duplicates: [117],
  },
};

function replayWith(path, { ssid, passphrase, pmk = [], wep = [] }, station?) {
  const secret = (text) => new Secret(text);
  const keys = {
    ssid,
    passphrase: passphrase && secret(passphrase),
    pmks: pmk.map(secret),
    wepKeys: wep.map(secret),
  };
  return replayFile(path, { keys, station });
}

function countBy(items, keyOf, start = {}) {
  const counts = { ...start };
  for (const item of items) counts[keyOf(item)] = (counts[keyOf(item)] ?? 0) + 1;
  return counts;
}

const plus = (counts, more = {}) =>
  Object.fromEntries(
    Object.keys({ ...counts, ...more }).map((key) => [key, (counts[key] ?? 0) + (more[key] ?? 0)]),
  );

function typeName({ type, payload }) {
  const isSnap = payload.toString('hex', 0, 6) === 'aaaa03000000';
  if (type <= 1500) return isSnap ? `0x${payload.toString('hex', 6, 8)}` : 'llc';
  return `0x${type.toString(16).padStart(4, '0')}`;
}

const expectedIn = (folder) =>
  JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).files;

function describeEach(folder, entries) {
  describe.each(entries)('%s', (name, expected) => {
    test('agrees with tshark, but for the notes', () => {
      const { report, fates, packets } = replayWith(join(folder, name), expected.keys);
      const differences = DIFFERENCES[name] ?? {};
      const droppedAs = (...reasons) =>
        fates.filter(({ reason }) => reasons.includes(reason)).map(({ frame }) => frame);
      const accepted = fates.filter(({ fate }) => fate === 'delivered' || fate === 'reassembled');
      const linkOf = ({ transmitter, receiver }) =>
        `${transmitter}>${parseInt(receiver[1], 16) & 1 ? 'group' : receiver}`;

      expect([report.frames, report.warnings]).toEqual([expected.total_frames, []]);
      expect(countBy(accepted, linkOf)).toEqual(plus(expected.unique_by_link, differences.links));
      expect(countBy(packets, typeName)).toEqual(plus(expected.ethertypes, differences.types));
      expect(droppedAs('bad-fcs')).toEqual(expected.bad_fcs_frames ?? []);
      expect(droppedAs('bad-version')).toEqual(expected.bad_version_frames ?? []);
      expect(droppedAs('duplicate')).toEqual(
        differences.duplicates ?? expected.duplicate_frames ?? [],
      );
      expect(droppedAs('no-key', 'bad-mic')).toEqual(
        differences.undecrypted ?? expected.undecrypted_frames ?? [],
      );
    });

    if (!expected.delivered) return;
    test('gives the station exactly the listed datagrams, in order', () => {
      const { packets, report } = replayWith(join(folder, name), expected.keys, 2);
      const { number_ranges_in_order: ranges, longest_reorder_hold_ms: longestHold = 0 } =
        expected.delivered;
      const datagrams = packets.filter(({ type }) => type === 0x0800).map(({ payload }) => payload);

      expect(datagrams.map((ip) => ip.readUInt32BE(28))).toEqual(
        ranges.flatMap(([first, last]) =>
          Array.from({ length: last - first + 1 }, (_, index) => first + index),
        ),
      );
      expect(datagrams.every((ip) => ip.length >= ip.readUInt16BE(2))).toBe(true);
      expect(report.links[0].holds.longestMs).toBeCloseTo(longestHold, 1);
    });
  });
}

describe('the captures from ns-3', () => {
  const folder = wifiFixture('simulated');
  describeEach(folder, Object.entries(expectedIn(folder)));
});

describeNeeding(['shared'], 'the public captures', () => {
  const folder = shared('wifi/captures');
  const files = expectedIn(folder);
  describeEach(
    folder,
    Object.entries(files).filter(([name]) => !name.startsWith('sim-')),
  );

  test("Induction's station drops its own multicasts, and two more that come after it has left", () => {
    const name = 'wpa-Induction.pcap.gz';
    const { fates } = replayWith(
      join(folder, name),
      files[name].keys,
      parseAddress('00:0d:93:82:36:3a'),
    );
    const toGroup = fates.filter(
      ({ type, receiver }) => type === 'data' && parseInt(receiver[1], 16) & 1,
    );

    expect(countBy(toGroup, ({ fate, reason }) => reason ?? fate)).toEqual({
      'own-multicast': 53,
      delivered: 18,
      'not-associated': 3 + 2,
    });
  });
});
