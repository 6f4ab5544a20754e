// What watching costs. Two built daemons, each with a simulated phone, are pinged in turn on
// pseudo-terminals. One has `--listen off`. The other has three WebSocket clients, which live in
// a process of their own: first three pages, then three Stately receivers. Before each ping the
// bus carries 100 ms of back-to-back frames at 9600 baud, so both daemons work at the wire's limit.
// The flight recorder's cost is the CPU time of a simulated drive, with the ring and without.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

import { fromHex } from '../protocols/kernel/hex.js';
import { startRecording } from '../io/recording/recordings.js';
import { simulatedBridge } from '../sim/simulated-bridge.js';
import { alternate, type Comparison, percentile } from './harness/benchmark.js';
import { answerTimes, daemonRig, IGNITION_ON, type PingRig } from './harness/ping-rig.js';

const ROUNDS = 150;
const CLIENTS = 3;
const BURST_MS = 100;
const BYTE_MS = 11 / 9.6;
/** Speed and revolutions, temperatures, and another module's ping. */
const TRAFFIC = ['80 05 BF 18 1E 14 28', '80 06 BF 19 14 5A 00 6E', '68 03 6A 01 00'].map(fromHex);

async function saturate(rig: PingRig): Promise<void> {
  const start = performance.now();
  let wireTime = 0;
  while (wireTime < BURST_MS) {
    for (const frame of TRAFFIC) {
      rig.write(frame);
      wireTime += frame.length * BYTE_MS;
      await sleep(start + wireTime - performance.now());
    }
  }
}

/** Resolves once every client has had a message. Returns the function that ends them. */
async function watch(url: string): Promise<() => void> {
  const script = `
    import { WebSocket } from 'ws';
    import { once } from 'node:events';
    const connect = () => once(new WebSocket(process.argv[1]).on('close', () => process.exit(1)), 'message');
    await Promise.all(Array.from({ length: ${CLIENTS} }, connect));
    console.log('ready');`;
  const clients = spawn('nice', [process.execPath, '--input-type=module', '-e', script, url]);
  await once(clients.stdout, 'data', { signal: AbortSignal.timeout(20_000) });
  return () => {
    if (!clients.kill()) throw new Error('The clients were disconnected during the run');
  };
}

async function watchedPings(): Promise<Comparison[]> {
  const [watched, alone] = await Promise.all([
    daemonRig({ flags: ['--phone', 'sim', '--listen', '127.0.0.1:0'] }),
    daemonRig({ flags: ['--phone', 'sim'] }),
  ]);
  const comparisons: Comparison[] = [];
  try {
    const [address = ''] = /127\.0\.0\.1:\d+/.exec(watched.output()) ?? [];
    for (const rig of [watched, alone]) rig.write(IGNITION_ON);
    for (const [clients, path] of Object.entries({
      pages: 'api/feed',
      'Stately clients': 'inspect',
    })) {
      const stop = await watch(`ws://${address}/${path}`);
      const times = await answerTimes(ROUNDS, { watched, alone }, saturate).finally(stop);
      comparisons.push({
        name: `Ping to answer, p95, full bus, three ${clients}`,
        unit: 'ms',
        ours: percentile(times.watched, 0.95),
        baseline: percentile(times.alone, 0.95),
        against: '--listen off',
        atMost: 1.25,
      });
    }
  } finally {
    await Promise.all([watched.stop(), alone.stop()]);
  }
  return comparisons;
}

function driveCpuMs(isRecorded: boolean): number {
  const run = simulatedBridge();
  if (isRecorded) startRecording(run);
  const start = process.cpuUsage();
  run.car.ignition('on');
  run.car.radio.select('changer');
  run.clock.advance(300_000);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

export async function measure(): Promise<Comparison[]> {
  const pings = await watchedPings();
  const { ring, none } = await alternate(9, {
    ring: () => driveCpuMs(true),
    none: () => driveCpuMs(false),
  });
  const name = 'CPU time of a simulated drive with the flight recorder';
  return [...pings, { name, unit: 'ms', ours: ring, baseline: none, against: 'no recorder' }];
}
