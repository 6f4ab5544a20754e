// What the daemon costs, as `run --config deploy/config.toml --port PTY --phone sim --listen off`,
// beside a bare Node.js.
// Start: from spawning to the first byte on the bus, against spawning `node -e 0` until it ends.
// Memory: resident size after five seconds with the key on and the changer playing, against a
// Node.js that only waits. Parked: CPU time over a minute with the key out and the inspector listening.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { fromHex } from '../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../scripts/pseudo-terminal.js';
import { alternate, CLI, type Comparison, timed } from './harness/benchmark.js';
import { IGNITION_ON, PLAY } from './harness/ping-rig.js';

const IGNITION_OFF = '80 04 BF 11 00 2A';
const SETTLE_MS = 5_000;
const PARKED_MS = 60_000;

interface Started {
  child: ChildProcess;
  startMs: number;
  say: (hex: string) => void;
}

async function withDaemon(
  listen: string,
  use: (daemon: Started) => number | Promise<number>,
): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-bench-'));
  const { path, farEnd, close } = openPseudoTerminal();
  farEnd.on('data', (bytes: Buffer) => farEnd.write(bytes));
  const words = [
    'run',
    '--config',
    'deploy/config.toml',
    '--port',
    path,
    '--phone',
    'sim',
    '--listen',
    listen,
    '--state-dir',
    folder,
  ];
  const begun = performance.now();
  const child = spawn(process.execPath, [CLI, ...words], { stdio: 'ignore' });
  const ended = once(child, 'close');
  try {
    await once(farEnd, 'data', { signal: AbortSignal.timeout(10_000) });
    return await use({
      child,
      startMs: performance.now() - begun,
      say: (hex) => farEnd.write(fromHex(hex)),
    });
  } finally {
    child.kill('SIGKILL');
    await ended;
    close();
    rmSync(folder, { recursive: true });
  }
}

function residentMB({ pid }: ChildProcess): number {
  return (
    Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid ?? 0}/status`, 'utf8'))?.[1]) / 1024
  );
}

/** Of all its threads, from the scheduler's count of nanoseconds. */
function cpuMs({ pid }: ChildProcess): number {
  const tasks = `/proc/${pid ?? 0}/task`;
  const times = readdirSync(tasks).map((task) =>
    parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8'), 10),
  );
  return times.reduce((sum, time) => sum + time, 0) / 1e6;
}

async function play({ say }: Started): Promise<void> {
  await sleep(500);
  say(IGNITION_ON);
  await sleep(500);
  say(PLAY);
  await sleep(SETTLE_MS - 1_000);
}

async function idleNodeMB(): Promise<number> {
  const child = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1e6)'], { stdio: 'ignore' });
  await sleep(1_000);
  const size = residentMB(child);
  child.kill();
  return size;
}

export async function measure(): Promise<Comparison[]> {
  const start = await alternate(21, {
    ours: () => withDaemon('off', ({ startMs }) => startMs),
    baseline: () =>
      timed(() => once(spawn(process.execPath, ['-e', '0'], { stdio: 'ignore' }), 'close')),
  });
  const memory = await alternate(3, {
    ours: () => withDaemon('off', (daemon) => play(daemon).then(() => residentMB(daemon.child))),
    baseline: idleNodeMB,
  });
  const parkedMs = await withDaemon('127.0.0.1:0', async (daemon) => {
    await play(daemon);
    daemon.say(IGNITION_OFF);
    await sleep(SETTLE_MS);
    const before = cpuMs(daemon.child);
    await sleep(PARKED_MS);
    return cpuMs(daemon.child) - before;
  });
  return [
    { name: 'Start to first announce', unit: 'ms', ...start, against: '`node -e 0`', atMost: 2.5 },
    { name: 'Resident memory', unit: 'MB', ...memory, against: 'idle Node.js', atMost: 2 },
    {
      name: 'CPU time while parked',
      unit: 'ms',
      ours: parkedMs,
      baseline: PARKED_MS,
      against: 'time passed',
      atMost: 0.005,
    },
  ];
}
