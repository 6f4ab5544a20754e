// The peak memory of `replay --mask --out` on a long bus log, against that on a tenth of it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { CLI, type Comparison } from './harness/benchmark.js';
import { IGNITION_ON, PLAY } from './harness/ping-rig.js';

const FRAMES = 1_000_000;
const TELL_PEAK = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

function peakMB(frames: number): number {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-bench-'));
  const [log, preload] = [join(folder, 'drive.log'), join(folder, 'peak.cjs')];
  try {
    writeFileSync(log, `${IGNITION_ON}\n${PLAY}\n`.repeat(frames / 2));
    writeFileSync(preload, TELL_PEAK);
    const words = ['-r', preload, CLI, 'replay', log, '--mask', '--out', join(folder, 'out.jsonl')];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    return Number(stdout) / 1024;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function measure(): Promise<Comparison[]> {
  return Promise.resolve([
    {
      name: 'Peak memory masking 1,000,000 frames',
      unit: 'MB',
      ours: peakMB(FRAMES),
      baseline: peakMB(FRAMES / 10),
      against: '100,000 frames',
      atMost: 1.25,
    },
  ]);
}
