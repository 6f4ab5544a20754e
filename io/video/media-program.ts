import type { ChildProcess, StdioOptions } from 'node:child_process';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';

import { VideoError } from '../../protocols/video/video-error.js';
import { findProgram, spawnTied } from '../kernel/tied-child.js';

export type MediaProgram = 'ffmpeg' | 'ffprobe' | 'mpv';

const KEPT_COMPLAINT_CHARS = 2_000;
/** What each exits with after it has caught a signal such as SIGTERM. */
const STATUS_AFTER_SIGNAL: Record<MediaProgram, number> = { ffmpeg: 255, ffprobe: 255, mpv: 4 };

export interface Exit {
  status: number | null;
  /** Set when a signal ended it. */
  lost: VideoError | undefined;
  /** The last lines of its standard error, without the `[module @ address]` before each. */
  complaints: string[];
}

/** Throws an error that names each program that is missing. */
export function requirePrograms(...programs: MediaProgram[]): void {
  const missing = programs.filter((program) => !findProgram(program));
  if (missing.length === 0) return;
  const packages = new Set(missing.map((program) => (program === 'mpv' ? 'mpv' : 'ffmpeg')));
  throw new VideoError(
    'missing-program',
    `Cannot find ${missing.join(' or ')} on the PATH; run "apt install ${[...packages].join(' ')}"`,
  );
}

/** The arguments with which ffmpeg or ffprobe reads a file, whatever its name, and nothing else. */
export function inputArguments(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-i', `file:${resolve(path)}`];
}

/** Starts a program that ends with the signal, or with this process. */
export function startProgram(
  program: MediaProgram,
  args: readonly string[],
  stdio: StdioOptions,
  signal: AbortSignal,
): { child: ChildProcess; exit: Promise<Exit> } {
  signal.throwIfAborted();
  requirePrograms(program);
  const child = spawnTied(program, args, { stdio });
  const kill = (): void => {
    child.kill('SIGKILL');
    for (const stream of child.stdio) stream?.destroy();
  };
  signal.addEventListener('abort', kill);
  let stderr = '';
  const note = (text: string): string => (stderr = (stderr + text).slice(-KEPT_COMPLAINT_CHARS));
  child.stderr?.setEncoding('utf8').on('data', note);
  // mpv complains on either stream, depending on its version.
  if (program === 'mpv') child.stdout?.setEncoding('utf8').on('data', note);
  child.on('error', (error) => note(error.message));

  const exit = new Promise<Exit>((settle) => {
    child.once('close', (status, killedBy) => {
      signal.removeEventListener('abort', kill);
      const wasKilled = killedBy !== null || status === STATUS_AFTER_SIGNAL[program];
      const message = `${program} was ended by ${killedBy ?? 'a signal'}`;
      const lines = stderr.split('\n').map((line) => line.replace(/^(\[.*?\] )+/, '').trim());
      settle({
        status,
        lost: wasKilled ? new VideoError('output-lost', message) : undefined,
        complaints: lines.filter((line) => line && !line.startsWith('Last message repeated')),
      });
    });
  });
  return { child, exit };
}

/** The pipe that a child writes to on a descriptor. */
export function pipeFrom(child: ChildProcess, descriptor: number): Readable {
  return child.stdio[descriptor] as Readable;
}
