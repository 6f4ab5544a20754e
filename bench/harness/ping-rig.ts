import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { filter, firstValueFrom, type Observable, Subject, timeout } from 'rxjs';

import { Address } from '../../protocols/ibus/address.js';
import { NO_BYTES, readFrames } from '../../protocols/ibus/framer.js';
import { decodeMessage, type IbusMessage } from '../../protocols/ibus/message.js';
import { fromHex } from '../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../scripts/pseudo-terminal.js';
import { CLI } from './benchmark.js';

export const IGNITION_ON = '80 04 BF 11 03 29';
export const PLAY = '68 05 18 38 03 00 4E';
const PING = '68 03 18 01 72';
/** Longer than the bridge's pause after a frame of its own. */
const BETWEEN_PINGS_MS = 15;
const SETTLE_MS = 1_500;
const WARM_UP_PINGS = 20;
const HANG_MS = 20_000;

/** A process at the far end of a pseudo-terminal that echoes, as a bus does. */
export interface PingRig {
  /** What the process sends. */
  readonly messages: Observable<IbusMessage>;
  /** All that it has printed, on either stream. */
  output(): string;
  write(frame: string | Uint8Array): void;
  /** Milliseconds from writing a radio's ping to reading the answer. */
  ping(): Promise<number>;
  stop(): Promise<void>;
}

export interface DaemonOptions {
  /** After `run --port PATH`. `--phone none --listen off` come first, so these override them. */
  flags?: string[];
  /** The text of a config file. */
  config?: string;
  env?: Record<string, string>;
}

/** The built daemon, announced and warmed up. */
export function daemonRig({ flags = [], config = '', env }: DaemonOptions = {}): Promise<PingRig> {
  return startRig((port, folder) => {
    const file = join(folder, 'config.toml');
    writeFileSync(file, config);
    const own = ['--config', file, '--state-dir', folder, '--phone', 'none', '--listen', 'off'];
    return [CLI, 'run', '--port', port, ...own, ...flags];
  }, env);
}

/** The baseline: a script that only waits the idle gap. */
export function idleGapRig(): Promise<PingRig> {
  const script = join(import.meta.dirname, 'idle-gap-responder.ts');
  return startRig((port) => ['--import', 'tsx', script, port]);
}

/** Pings the rigs in turn, so that a busy spell hits all alike. `before` may put load on one. */
export async function answerTimes<Side extends string>(
  rounds: number,
  rigs: Record<Side, PingRig>,
  before?: (rig: PingRig) => unknown,
): Promise<Record<Side, number[]>> {
  const runs = Object.entries<PingRig>(rigs).map(([side, rig]) => ({
    side,
    rig,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { rig, times } of runs) {
      await sleep(BETWEEN_PINGS_MS);
      await before?.(rig);
      times.push(await rig.ping());
    }
  }
  return Object.fromEntries(runs.map(({ side, times }) => [side, times])) as Record<Side, number[]>;
}

async function startRig(
  nodeArguments: (port: string, folder: string) => string[],
  env?: Record<string, string>,
): Promise<PingRig> {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-bench-'));
  const { path, farEnd, close } = openPseudoTerminal();
  const child = spawn(process.execPath, nodeArguments(path, folder), {
    env: { ...process.env, ...env },
  });
  const ended = once(child, 'close');
  const messages = new Subject<IbusMessage>();
  let output = '';
  let pending = NO_BYTES;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => (output += text));
  }
  farEnd.on('data', (bytes: Buffer) => {
    const framing = readFrames(pending, bytes);
    pending = framing.pending;
    farEnd.write(bytes);
    for (const frame of framing.frames) messages.next(decodeMessage(frame));
  });

  const pong = (justStarted: boolean): Promise<unknown> =>
    firstValueFrom(
      messages.pipe(
        filter(
          (sent) =>
            sent.type === 'pong' && sent.src === Address.CDC && sent.justStarted === justStarted,
        ),
        timeout(HANG_MS),
      ),
    ).catch(async () => {
      await rig.stop();
      throw new Error(`The changer did not answer. It printed: ${output}`);
    });
  const rig: PingRig = {
    messages,
    output: () => output,
    write: (frame) => void farEnd.write(typeof frame === 'string' ? fromHex(frame) : frame),
    async ping() {
      const answered = pong(false);
      const start = performance.now();
      rig.write(PING);
      await answered;
      return performance.now() - start;
    },
    async stop() {
      child.kill();
      await ended;
      close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await pong(true);
  await sleep(SETTLE_MS);
  await answerTimes(WARM_UP_PINGS, { rig });
  return rig;
}
