import { resolve } from 'node:path';

import { VideoError } from '../../protocols/video/video-error.js';
import type { Exit } from '../kernel/program.js';
import { findProgram } from '../kernel/find-program.js';

export type MediaProgram = 'ffmpeg' | 'ffprobe' | 'mpv';

/** What each exits with after it has caught a signal such as SIGTERM. */
const STATUS_AFTER_SIGNAL: Record<MediaProgram, number> = { ffmpeg: 255, ffprobe: 255, mpv: 4 };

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

/** The error for a program that a signal ended. */
export function lostError(program: MediaProgram, { status, signal }: Exit): VideoError | undefined {
  if (signal === null && status !== STATUS_AFTER_SIGNAL[program]) return undefined;
  return new VideoError('output-lost', `${program} was ended by ${signal ?? 'a signal'}`);
}

/** What a program complained of, without the `[module @ address]` before each line. */
export function complaintsOf({ errorLines }: Exit): string[] {
  return errorLines
    .map((line) => line.replace(/^(\[.*?\]( |$))+/, '').trim())
    .filter((line) => line && !line.startsWith('Last message repeated'));
}
