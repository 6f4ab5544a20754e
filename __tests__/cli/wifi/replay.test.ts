import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

import { describe, expect, test } from '@jest/globals';

import { LinkType } from '../../../protocols/wifi/capture/radio-header.js';
import { masterKeyOf } from '../../../protocols/wifi/security/key-derivation.js';
import { ScriptedLink } from '../../../sim/wifi/scripted-link.js';
import { runCli, startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import { captureOf, numbered, wifiFixture } from '../../support/wifi-captures.js';

const KEY = ['--ssid', 'scripted', '--passphrase', 'correct horse'];
const link = new ScriptedLink({ pmk: masterKeyOf('correct horse', 'scripted') });
const opening = [link.associate(), link.handshake(), link.agree()];
const [first, second, third] = [0, 1, 2].map((number) => link.data(numbered(number)));
const CAPTURE = captureOf([opening, first, third, second, second]);

const folder = scratchFolder();
function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}
const FILE = saved('capture.pcap', CAPTURE);
const replay = (words, input?) => runCli(['wifi', 'replay', ...words], input && { input });

test('the report shows each link with its history, drops and holds', async () => {
  const { status, stdout, stderr } = await replay([FILE, ...KEY]);

  expect([status, stderr]).toEqual([0, '']);
  expect(stdout)
    .toContain(`02:00:00:00:00:01 > 02:00:00:00:00:02: 6 data frames, 5 packets delivered
  frame 4       port       controlled: associated
  frame 7       keys       group key 1, CCMP-128
  frame 8       keys       pairwise key 0, CCMP-128
  frame 8       port       open: handshake done
  frame 9       agreement  TID 0 requested from 0
  frame 10      agreement  TID 0 agreed, window 64
  dropped       1 behind-window
  held          1 frame, 0.1 ms on average, 0.1 ms at most
                1 until the hole was filled
`);
  expect(stdout).toMatch(
    /14 frames: 7 delivered, 6 management, 1 dropped\n.*\n7 Ethernet packets delivered\n$/,
  );
});

test('--frames gives a line for each frame, in their order', async () => {
  const lines = (await replay([FILE, ...KEY, '--frames'])).stdout.trimEnd().split('\n');

  expect(lines.map((line) => parseInt(line))).toEqual(
    Array.from({ length: 14 }, (_, index) => index + 1),
  );
  expect(lines[11]).toMatch(
    /tid 0 seq 2 +delivered; held 0.1 ms for 1, until the hole was filled$/,
  );
});

test('--json gives one summary, also of a gzipped pipe', async () => {
  const { stdout } = await replay(
    ['-', ...KEY, '--json', '--station', '02-00-00-00-00-02'],
    gzipSync(CAPTURE),
  );

  expect(JSON.parse(stdout)).toMatchObject({
    frames: 14,
    delivered: 5,
    dropped: { 'behind-window': 1, 'not-for-us': 5 },
  });
});

describeNeeding(['tshark'], '--out', () => {
  test('is an Ethernet capture of what was delivered, in order', async () => {
    const out = join(folder, 'out.pcap');
    await replay([FILE, ...KEY, '--out', out]);
    const fields = ['-T', 'fields', '-e', 'frame.time_epoch', '-e', 'eth.src', '-e', 'data.data'];
    const shown = execFileSync(
      'tshark',
      ['-r', out, '--disable-protocol', 'ip', '-Y', '!eapol', ...fields],
      { stdio: 'pipe' },
    );

    expect(
      `${shown}`
        .trim()
        .split('\n')
        .map((line) => line.slice(0, 47)),
    ).toEqual([
      '1700000000.001000000\t02:00:00:00:00:01\t00000000',
      '1700000000.001200000\t02:00:00:00:00:01\t00000001',
      '1700000000.001200000\t02:00:00:00:00:01\t00000002',
    ]);
  });
});

test('a live pipe shows each frame as it comes, and Ctrl-C gives the summary', async () => {
  const run = startCli(['wifi', 'replay', '-', ...KEY, '--frames', '--json']);
  run.child.stdin.write(CAPTURE);
  await run.printed(/"frame":14,/);
  const { status, stdout } = await run.stop('SIGINT');

  expect(status).toBe(0);
  expect(JSON.parse(stdout.trimEnd().split('\n').at(-1))).toMatchObject({
    frames: 14,
    delivered: 7,
  });
});

test('--listen shows the actors and the window, and no key', async () => {
  const run = startCli(['wifi', 'replay', FILE, ...KEY, '--listen', '127.0.0.1:0']);
  const [url] = await run.printed(/http:\S+/);
  await run.printed(/packets delivered/);
  const actors = await eventually(async () => {
    const listed = await (await fetch(`${url}api/actors`)).json();
    expect(listed.find(({ id }) => id === 'wifi-view').context.steps).toHaveLength(4);
    return listed;
  });

  expect(actors.map(({ machine }) => machine)).toEqual(
    expect.arrayContaining([
      'wifiStation',
      'wifiHandshake',
      'blockAckRecipient',
      'receiveInterrupt',
    ]),
  );
  expect(JSON.stringify(actors)).not.toMatch(/horse|[0-9a-f]{32}/i);
  expect((await run.stop()).status).toBe(0);
});

test('takes several networks, and a word on the FCS', async () => {
  const capture = wifiFixture('cases', 'esp32-junk-fcs.pcap');
  const lab = ['--ssid', 'lab', '--passphrase', 'lab-secret'];
  const { stdout, stderr } = await replay([capture, ...lab, ...KEY, '--fcs', 'junk', '--json']);

  expect([JSON.parse(stdout).delivered, stderr]).toEqual([14, '']);
});

describe('bad input', () => {
  const lastRecord = CAPTURE.length - (16 + 9 + second.length + 4);
  const withField = (offset, value) => {
    const bytes = Buffer.from(CAPTURE);
    bytes.writeUInt32LE(value, lastRecord + offset);
    return bytes;
  };

  test.each([
    ['Wrong passphrase for station 02:00:00:00:00:02', CAPTURE, 4, ['--passphrase', 'wrong horse']],
    [
      'cut short: it ends in the middle of a record; these are the results up to frame 13',
      CAPTURE.subarray(0, -5),
      7,
      [],
    ],
    ['cut short: its gzip data ends early', gzipSync(CAPTURE).subarray(0, -6), 7, []],
    [
      'damaged: its gzip data is followed by other bytes',
      Buffer.concat([gzipSync(CAPTURE), Buffer.from('stray')]),
      7,
      [],
    ],
    [
      'A snap length of 87 bytes cut 1 frame short',
      withField(12, 1500).fill(0, CAPTURE.length - 4),
      7,
      [],
    ],
  ])('gives results and the warning: %s', async (warning, bytes, delivered, flags) => {
    const { status, stdout, stderr } = await replay(['-', ...KEY, ...flags, '--json'], bytes);

    expect([status, JSON.parse(stdout).delivered]).toEqual([0, delivered]);
    expect(stderr).toContain(warning);
  });

  test('a record past the limit is refused without waiting for it, and what came before is kept', async () => {
    const run = startCli(['wifi', 'replay', '-', ...KEY, '--json']);
    run.child.stdin.write(withField(8, 2 ** 31));
    const { status, stdout, stderr } = await run.ended;

    expect([status, JSON.parse(stdout).delivered]).toEqual([1, 7]);
    expect(stderr).toMatch(
      /^dashbridge: Cannot read standard input past frame 13: .* limit of 262144.*\n$/,
    );
  });

  test('an Ethernet capture is named, and costs no earlier output', async () => {
    const out = saved('earlier.pcap', 'keep me');
    const { status, stderr } = await replay(
      ['-', '--out', out],
      captureOf([first], LinkType.ethernet),
    );

    expect([status, readFileSync(out, 'utf8')]).toEqual([1, 'keep me']);
    expect(stderr).toContain('it is an Ethernet capture');
  });

  test.each([
    [1, 'no such file', [join(folder, 'absent')]],
    [1, 'Cannot write', [FILE, '--out', join(folder, 'absent', 'out.pcap')]],
    [2, 'is the capture itself', [FILE, '--out', FILE]],
    [2, 'give each network one of each', [FILE, ...KEY, ...KEY, '--ssid', 'third']],
    [2, 'A temporal key must be 32 or 64 hex digits', [FILE, '--tk', 'abc']],
    [2, 'add --ssid', [FILE, '--passphrase', 'secret horse']],
    [2, '64 or 96 or 128 hex digits', [FILE, '--pmk', 'secret']],
    [2, 'not a MAC address', [FILE, '--station', 'kitchen']],
  ])('ends with status %d and: %s', async (wanted, cause, words) => {
    const { status, stderr } = await replay(words);

    expect(status).toBe(wanted);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/secret|\n./);
  });
});
