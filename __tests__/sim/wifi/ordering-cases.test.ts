import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';

import { Secret } from '../../../protocols/kernel/secret.js';
import { describeNeeding, shared } from '../../support/needs.js';
import { replayBytes, upTo } from '../../support/wifi-captures.js';

const keys = { ssid: 'lab', passphrase: new Secret('lab-secret') };
const UDP_PAYLOAD = 28;

function replayCase(name) {
  const { report, fates, packets } = replayBytes(
    readFileSync(`__tests__/fixtures/wifi/cases/${name}`),
    { keys },
  );
  return {
    ...report,
    fates,
    link: report.links.find(({ receiver }) => receiver === '02:00:00:00:00:02'),
    datagrams: packets
      .filter(({ type }) => type === 0x0800)
      .map(({ payload }) => payload.readUInt32BE(UDP_PAYLOAD)),
  };
}

test('mixed-sizes has no holds, and nor has it with the long frames cut', () => {
  const [whole, cut] = ['mixed-sizes.pcap', 'snaplen-200.pcap'].map(replayCase);

  expect(whole).toMatchObject({ datagrams: upTo(20), link: { holds: { frames: 0 } } });
  expect(cut).toMatchObject({ delivered: 10, link: { holds: { frames: 0 } }, diagnosis: [] });
  expect(cut.dropped).toEqual({ 'cut-short': 10 });
});

test('sniffer-miss-acked: the sniffer missed a frame, and nothing stalled', () => {
  expect(replayCase('sniffer-miss-acked.pcap')).toMatchObject({
    datagrams: [0, 1, 2, 4, 5, 6, 7, 8],
    link: { missedBySniffer: 1, holds: { frames: 0 } },
    diagnosis: [{ kind: 'sniffer-loss' }],
  });
});

test('receiver-miss-nacked: four frames waited 20 ms, and the retry was the copy that counted', () => {
  const { datagrams, link, fates } = replayCase('receiver-miss-nacked.pcap');

  expect(datagrams).toEqual(upTo(8));
  expect(link.stalls).toMatchObject([
    { awaited: 3, frames: 4, releasedBy: 'filled', confirmed: true },
  ]);
  expect(Math.floor(link.holds.longestMs)).toBe(20);
  expect(fates.filter(({ tid, sequence }) => tid === 0 && sequence === 3)).toMatchObject([
    { retry: false, reason: 'not-received' },
    { retry: true, fate: 'delivered' },
  ]);
});

test('sn-jumps-back: the old numbers are dropped, and named as a stall', () => {
  const { datagrams, dropped, diagnosis, warnings } = replayCase('sn-jumps-back.pcap');

  expect([datagrams.length, dropped]).toEqual([10, { 'behind-window': 100 }]);
  expect(diagnosis).toMatchObject([
    { kind: 'stall', firstFrame: 22, lastFrame: 121, milliseconds: expect.closeTo(990, 1) },
  ]);
  expect(warnings).toEqual([expect.stringContaining('went back without a new ADDBA')]);
});

test("ssn-mismatch: the data lies behind the ADDBA's start", () => {
  expect(replayCase('ssn-mismatch.pcap').diagnosis).toMatchObject([
    { kind: 'start-mismatch', text: expect.stringContaining('numbered from 0, not 1000') },
  ]);
});

test('window-1024: a retry 299 numbers late still counts', () => {
  const { datagrams, link } = replayCase('window-1024.pcap');

  expect([datagrams, link.history.at(-1).text]).toEqual([upTo(300), 'TID 0 agreed, window 1024']);
});

test('mu-bar: the trigger frame releases what waits', () => {
  expect(replayCase('mu-bar.pcap').link.holds.releasedBy).toEqual({ bar: 3 });
});

test("two-sniffers: the second's frames are duplicates, also if the file names one interface", () => {
  const control = readFileSync('__tests__/fixtures/wifi/cases/control.pcap');
  const doubled = [control.subarray(0, 24)];
  for (let at = 24, end; at < control.length; at = end) {
    end = at + 16 + control.readUInt32LE(at + 8);
    doubled.push(control.subarray(at, end), control.subarray(at, end));
  }

  for (const report of [
    replayCase('two-sniffers.pcapng'),
    replayBytes(Buffer.concat(doubled), { keys }).report,
  ]) {
    expect(report).toMatchObject({
      delivered: 14,
      warnings: [],
      diagnosis: [{ kind: 'merged-capture' }],
    });
    expect(report.data.dropped).toEqual({ duplicate: 14 });
  }
});

describeNeeding(['shared'], 'real captures', () => {
  const reportOf = (name) =>
    replayBytes(readFileSync(shared('cases/wifi/public', name)), { keys: {} }).report;

  test('no frame waits for a number that a BlockAck shows as received', () => {
    const links = reportOf('wpa3_transition_wpa3client_5ghz.pcapng').links;

    expect(links.filter(({ holds }) => holds.frames > 0)).toEqual([]);
    expect(links.filter(({ missedBySniffer }) => missedBySniffer > 0)).toHaveLength(2);
  });

  test.each([
    ['3e80211_wepauthfail.pcapng', 'status 15 (challenge failure'],
    ['3e80211_wpaauthfail.pcapng', 'message 2 of the handshake went unanswered 4 times'],
  ])('%s says why the join failed', (name, why) => {
    expect(reportOf(name).diagnosis).toMatchObject([
      { kind: 'join-failed', text: expect.stringContaining(why) },
    ]);
  });
});
