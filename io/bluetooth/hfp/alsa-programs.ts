// Mono sound to and from ALSA devices, through alsa-utils. Each function resolves when its program
// has ended as asked, and rejects with the cause if it fails.
import type { StdioOptions } from 'node:child_process';
import { closeSync } from 'node:fs';

import { bytesOf, frameSplitter } from '../../../protocols/bluetooth/hfp/voice.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import { printable } from '../../../protocols/kernel/printable.js';
import { pipeFrom, type Program, startProgram } from '../../kernel/program.js';
import { MissingProgram } from '../../kernel/find-program.js';
import { openPipe, SoundPipe } from './sound-pipe.js';

/** Short, since a delay on the line makes people talk over each other. */
const TIMING = ['--buffer-time=100000', '--period-time=20000'];
const FORMAT = ['--file-type=raw', '--format=S16_LE', '--channels=1'];

export interface AlsaOptions {
  device: string;
  sampleRate: number;
  signal: AbortSignal;
}

async function run(
  name: 'aplay' | 'arecord',
  { device, sampleRate, signal }: AlsaOptions,
  stdio: StdioOptions,
  onStart: (program: Program) => void,
): Promise<void> {
  const args = ['--quiet', ...FORMAT, ...TIMING, `--rate=${sampleRate}`, `--device=${device}`];
  try {
    const program = startProgram(name, args, { stdio, signal });
    onStart(program);
    const { status, wasStopped, errorLines, summary } = await program.exit;
    if (status !== 0 && !wasStopped) throw new Failure(printable(errorLines.at(-1) ?? summary));
  } catch (error) {
    throw error instanceof MissingProgram
      ? new Failure(`${name} was not found (it is in alsa-utils)`)
      : error;
  }
}

export function playClip(options: AlsaOptions, samples: Int16Array): Promise<void> {
  return run('aplay', options, ['pipe', 'ignore', 'pipe'], ({ child }) =>
    child.stdin?.end(bytesOf(samples)),
  );
}

/** `onPipe` is given the way to the speaker, and `undefined` when that has closed. */
export async function playLive(
  options: AlsaOptions,
  onPipe: (pipe: SoundPipe | undefined) => void,
): Promise<void> {
  const { readEnd, writeEnd } = openPipe();
  const pipe = new SoundPipe(writeEnd);
  try {
    await run('aplay', options, [readEnd, 'ignore', 'pipe'], () => onPipe(pipe));
  } finally {
    onPipe(undefined);
    pipe.close();
    closeSync(readEnd);
  }
}

export function record(
  options: AlsaOptions,
  onFrames: (frames: Int16Array[]) => void,
): Promise<void> {
  const split = frameSplitter(options.sampleRate);
  return run('arecord', options, ['ignore', 'pipe', 'pipe'], (program) =>
    pipeFrom(program, 1).on('data', (chunk: Buffer) => onFrames(split(chunk))),
  );
}
