import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { runCli } from '../../support/cli.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

const CASE = '__tests__/fixtures/wifi/cases/receiver-miss-nacked.pcap';
const KEY = ['--ssid', 'lab', '--passphrase', 'lab-secret'];
const folder = scratchFolder();
const annotated = join(folder, 'annotated.pcapng');
const replay = (...words) => runCli(['wifi', 'replay', ...KEY, ...words]);
const run = (program, ...words) => `${execFileSync(program, words, { stdio: 'pipe' })}`;

describeNeeding(['tshark', 'editcap'], 'the annotated capture', () => {
  const FIELDS = ['frame.time_epoch', 'frame.len', 'frame.md5_hash', 'frame.comment'];
  const framesOf = (file) =>
    run(
      'tshark',
      '-r',
      file,
      '-o',
      'frame.generate_md5_hash:TRUE',
      '-T',
      'fields',
      ...FIELDS.flatMap((field) => ['-e', field]),
    )
      .split('\n')
      .map((line) => line.split('\t'));
  const withoutComments = (frames) => frames.map((fields) => fields.slice(0, 3));

  test("has the same frames and nanoseconds, with each one's fate as its comment", async () => {
    const input = join(folder, 'nanoseconds.pcap');
    run('editcap', '-F', 'nsecpcap', '-t', '0.000000123', CASE, input);
    await replay(input, '--annotate', annotated);
    const frames = framesOf(annotated);

    expect(withoutComments(frames)).toEqual(withoutComments(framesOf(input)));
    expect(frames.slice(13, 16).map((fields) => fields[3])).toEqual([
      'delivered',
      'dropped: not-received',
      expect.stringMatching(/^delivered; held 20.\d ms for 3, until the hole was filled$/),
    ]);
  });

  test("keeps a pcapng file's own comments, and can be filtered by fate", async () => {
    const input = join(folder, 'commented.pcapng');
    run('editcap', '-a', '15:look here', CASE, input);
    await replay(input, '--annotate', annotated);
    const filter = 'frame.comment contains "dropped"';

    expect(
      run(
        'tshark',
        '-r',
        annotated,
        '-Y',
        filter,
        '-T',
        'fields',
        '-e',
        'frame.number',
        '-e',
        'frame.comment',
      ),
    ).toBe('15\tdropped: not-received,look here\n');
  });
});

test('--annotate overwrites neither the capture nor the file of --out', async () => {
  const copy = join(folder, 'copy.pcap');
  writeFileSync(copy, readFileSync(CASE));
  const results = [
    await replay(copy, '--annotate', copy),
    await replay(copy, '--annotate', '-', '--out', '-'),
  ];

  expect(results).toMatchObject([
    { status: 2, stderr: expect.stringContaining('is the capture itself') },
    { status: 2, stderr: expect.stringContaining('give each its own file') },
  ]);
  expect(readFileSync(copy)).toEqual(readFileSync(CASE));
});
