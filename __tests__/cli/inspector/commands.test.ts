import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import { runCli, startCli } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const FIXTURE = '__tests__/fixtures/format-1.jsonl';
const LOG = '80 04 BF 11 03 29\n68 03 18 01 72\n68 05 18 38 03 00 4E\n';

describe('replay', () => {
  test('prints the transitions and what the bridge would send, for a log on standard input', async () => {
    const { status, stdout, stderr } = await runCli(['replay', '-'], { input: LOG });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/0\.100 {2}ignition +[\w.]+ -> on {2}\(ibus\.ignition\)/);
    expect(stdout).toMatch(/transceiver +sends 18 04 \w\w 02 00 \w\w {2}CDC/);
    expect(stdout).not.toContain('line.busy');
  });

  test('--json with --actor gives one object a line, of that actor alone', async () => {
    const { stdout, stderr } = await runCli([
      'replay',
      FIXTURE,
      '--json',
      '--actor',
      'wheel',
      'weel',
    ]);
    const actors = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).actor);
    expect(new Set(actors)).toEqual(new Set(['wheel']));
    expect(stderr).toContain('There is no actor named "weel"');
  });

  test('--mask --out writes a masked recording, but never over its input', async () => {
    const [original, masked] = ['a.jsonl', 'b.jsonl'].map((name) => join(scratchFolder(), name));
    copyFileSync(FIXTURE, original);
    expect((await runCli(['replay', original, '--mask', '--out', original])).status).toBe(2);
    expect((await runCli(['replay', original, '--mask', '--out', masked])).status).toBe(0);
    expect(readFileSync(original, 'utf8')).toContain('Simulated phone');
    expect(readFileSync(masked, 'utf8')).toMatch(/^(?!.*Simulated phone).*"masked":true/s);
  });

  test('--out replaces only a recording, and only with a whole one', async () => {
    const folder = scratchFolder();
    const [notes, earlier] = [join(folder, 'notes.txt'), join(folder, 'earlier.jsonl')];
    const text = `It begins:\n${readFileSync(FIXTURE, 'utf8')}`;
    writeFileSync(notes, text);
    expect(await runCli(['replay', FIXTURE, '--out', notes])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('which is no recording'),
    });
    expect(readFileSync(notes, 'utf8')).toBe(text);

    copyFileSync(FIXTURE, earlier);
    const input = readFileSync(FIXTURE, 'utf8') + 'x'.repeat(9 * 2 ** 20);
    expect((await runCli(['replay', '-', '--out', earlier], { input })).status).toBe(1);
    expect(readFileSync(earlier)).toEqual(readFileSync(FIXTURE));
    expect((await runCli(['replay', '-', '--out', earlier], { input: LOG })).status).toBe(0);
    expect(readFileSync(earlier, 'utf8')).toContain('"origin":"bus-log"');
    expect(readdirSync(folder).sort()).toEqual(['earlier.jsonl', 'notes.txt']);
  });

  test('--mask and --out give their first lines before the input ends', async () => {
    const { child, printed, ended } = startCli(['replay', '-', '--mask', '--out', '-']);
    child.stdin.write(LOG.repeat(2_000));
    await printed(/"serial\.data"/);
    child.stdin.end();
    expect((await ended).stdout.match(/"serial\.data"/g)).toHaveLength(6_000);
  });

  test.each([
    ['no-such-file', '', 'Cannot read no-such-file: there is no such file'],
    ['-', 'Dear diary', 'Found no frames in standard input'],
    ['-', '{"format":"dashbridge-recording","vers', 'line 1 is no whole header'],
  ])('%s holding "%s" fails in one line', async (file, input, cause) => {
    const { status, stderr } = await runCli(['replay', file], { input });
    expect([status, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(cause)]]);
  });
});

describe('machines', () => {
  test("lists the bridge's and the simulators'", async () => {
    const { stdout } = await runCli(['machines']);
    expect(stdout).toMatch(/^supervisor +bridge +3 +3$/m);
    expect(stdout).toMatch(/^simRadio +simulator/m);
  });

  test('prints one as Mermaid', async () => {
    const { stdout } = await runCli(['machines', 'supervisor']);
    expect(stdout).toMatch(/^stateDiagram-v2\n.*_watching --> _recovered : after stable \(60 s\)/s);
  });

  test('suggests the nearest name', async () => {
    const { status, stderr } = await runCli(['machines', 'supervsor']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('did you mean "supervisor"?')]);
  });
});
