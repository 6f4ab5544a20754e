// `wifi replay --out` as a whole process, on generated CCMP captures: 100 MB of full-size frames and
// 30 MB of small ones. Beside it, given the same passphrase: airdecap-ng writing its Ethernet pcap,
// and tshark decrypting with its IP dissector off. Every run's packet count is checked. Memory is
// the process's peak resident size, at 100 MB and at 1 GB.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import type { ReplayReport } from '../actors/wifi/pipeline/replay/report.js';
import { alternate, CLI, type Comparison, timed } from './harness/benchmark.js';
import { NETWORK, writeCapture } from './harness/wifi-capture.js';

const MEGABYTE = 1e6;
const FULL_SIZE = 1472;
const SMALL = 32;
const MEMORY_LIMIT_MB = 150;
const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))`;
const { ssid, passphrase } = NETWORK;

function run(program: string, words: string[]): { stdout: string; stderr: string } {
  // Node.js would read those certificates at every start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const result = spawnSync(program, words, { encoding: 'utf8', env });
  if (result.status !== 0) throw result.error ?? new Error(`${program}: ${result.stderr}`);
  return result;
}

function expectCount(who: string, found: unknown, wanted: number): void {
  if (Number(found) !== wanted)
    throw new Error(`${who} gave ${String(found)} packets, not ${wanted}`);
}

function contestants(folder: string, megabytes: number, datagramLength: number) {
  const [capture, out] = [join(folder, 'capture.pcap'), join(folder, 'out.pcap')];
  const packets = writeCapture(capture, megabytes * MEGABYTE, datagramLength);
  const encrypted = packets - 4;

  const replay = (nodeFlags: string[], target: string): string => {
    const flags = ['--ssid', ssid, '--passphrase', passphrase, '--out', target, '--json'];
    const { stdout, stderr } = run(process.execPath, [
      ...nodeFlags,
      CLI,
      'wifi',
      'replay',
      capture,
      ...flags,
    ]);
    expectCount('dashbridge', (JSON.parse(stdout) as ReplayReport).delivered, packets);
    return stderr;
  };
  const airdecap = (): void => {
    const { stdout } = run('airdecap-ng', ['-e', ssid, '-p', passphrase, '-o', out, capture]);
    expectCount('airdecap-ng', /decrypted WPA\s+packets\s+(\d+)/.exec(stdout)?.[1], encrypted);
  };
  const tshark = (): void => {
    const key = `uat:80211_keys:"wpa-pwd","${passphrase}:${ssid}"`;
    const { stdout } = run('tshark', [
      '-nq',
      '-r',
      capture,
      '-o',
      key,
      '--disable-protocol',
      'ip',
      '-z',
      'io,phs',
    ]);
    expectCount('tshark', /llc\s+frames:(\d+)/.exec(stdout)?.[1], packets);
  };
  // Truncating the last run's output would be charged to this one.
  const fresh = (work: () => unknown) => () => {
    rmSync(out, { force: true });
    return timed(work);
  };
  return {
    ours: fresh(() => replay([], out)),
    airdecap: fresh(airdecap),
    tshark: fresh(tshark),
    peakMegabytes: () => (Number(replay(['--import', REPORT_PEAK], '/dev/null')) * 1024) / MEGABYTE,
  };
}

export async function measure(): Promise<Comparison[]> {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-wifi-'));
  try {
    const large = contestants(folder, 100, FULL_SIZE);
    const full = await alternate(5, { ours: large.ours, airdecap: large.airdecap });
    const tshark = await large.tshark();
    const peak = large.peakMegabytes();
    const { ours, airdecap } = contestants(folder, 30, SMALL);
    const small = await alternate(5, { ours, airdecap });
    const peakAtGigabyte = contestants(folder, 1000, FULL_SIZE).peakMegabytes();

    const time = { name: 'Wi-Fi replay, 100 MB of full-size frames', unit: 'ms', ours: full.ours };
    const memory = { unit: 'MB', baseline: MEMORY_LIMIT_MB, against: 'the limit', atMost: 1 };
    return [
      { ...time, baseline: full.airdecap, against: 'airdecap-ng', atMost: 0.6 },
      { ...time, baseline: tshark, against: 'tshark' },
      {
        name: 'Wi-Fi replay, 30 MB of small frames',
        unit: 'ms',
        ours: small.ours,
        baseline: small.airdecap,
        against: 'airdecap-ng',
        atMost: 2.5,
      },
      { ...memory, name: 'Wi-Fi replay, peak memory at 100 MB', ours: peak },
      { ...memory, name: 'Wi-Fi replay, peak memory at 1 GB', ours: peakAtGigabyte },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
