import { Failure, messageOf } from '../kernel/failure.js';

/** Why a call to the player, or a file, failed. */
export type VideoErrorCode =
  /** The call is wrong for the player's status. */
  | 'wrong-state'
  | 'invalid-argument'
  /** There is no volume sink, or no parser or decoder for the file. */
  | 'unsupported'
  | 'playlist-full'
  /** The file is missing, or may not be read. */
  | 'unreadable'
  /** The file is empty, cut short, damaged or no video. */
  | 'bad-file'
  | 'missing-program'
  /** mpv or ffmpeg was killed, or stopped answering. */
  | 'output-lost'
  /** A callback, parser or decoder threw. */
  | 'output-failed';

/** An error as plain data, for events. */
export interface VideoProblem {
  code: VideoErrorCode;
  message: string;
}

/** A call to the player that was refused, or a file that failed. `code` says how. */
export class VideoError extends Failure implements VideoProblem {
  override name = 'VideoError';

  constructor(
    readonly code: VideoErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Whatever was thrown while a file was read or played, as a problem that names the file. */
export function problemWith(path: string, thrown: unknown): VideoProblem {
  return thrown instanceof VideoError
    ? { code: thrown.code, message: thrown.message }
    : { code: 'output-failed', message: `Cannot play ${path}: ${messageOf(thrown)}` };
}

export function cutShortError(path: string): VideoError {
  return new VideoError('bad-file', `${path} is cut short; copy it again`);
}
