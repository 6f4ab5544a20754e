import type { VideoProblem } from '../../protocols/video/video-error.js';
import type { PlaylistCall, PlayMode, VideoStatus } from './events.js';
import { invalid, pathProblem, timeProblem, wrongState } from './refusals.js';
import { isOpen } from './status.js';

export const MAX_PLAYLIST_FILES = 1_000;
const PLAY_MODES = ['stop', 'repeat', 'loop', 'through'] as const satisfies PlayMode[];

export interface PlaylistContext {
  files: string[];
  index: number | null;
  mode: PlayMode;
  /** The way in which files that will not play are skipped. */
  direction: 1 | -1;
  /** Files that failed since one last played to its end, or the user chose one. */
  failures: number;
  engine: { status: VideoStatus; path: string | null };
  counters: { refusedFiles: number };
}

export function currentFile({ files, index }: Pick<PlaylistContext, 'files' | 'index'>) {
  return files[index ?? -1];
}

/** The index one step on, round the ends. With no current file, that is the first or the last. */
export function stepped({ files, index }: PlaylistContext, step: 1 | -1): number {
  return ((index ?? (step > 0 ? -1 : 0)) + step + files.length) % files.length;
}

export function problemOf(call: PlaylistCall, context: PlaylistContext): VideoProblem | undefined {
  const { files } = context;
  if (call.type === 'playlist.add') {
    const message = `A playlist holds ${MAX_PLAYLIST_FILES} files at most; remove some first`;
    return files.length + call.paths.length > MAX_PLAYLIST_FILES
      ? { code: 'playlist-full', message }
      : call.paths.map(pathProblem).find(Boolean);
  }
  if (call.type === 'playlist.remove') {
    return files.includes(call.path) ? undefined : invalid('A path', 'in the playlist', call.path);
  }
  if (call.type === 'playlist.setMode') {
    const modes = `one of ${PLAY_MODES.join(', ')}`;
    return PLAY_MODES.includes(call.mode) ? undefined : invalid('The mode', modes, call.mode);
  }
  if (!isOpen(context.engine.status)) return wrongState(call.type, context.engine.status);
  if (files.length === 0) {
    return { code: 'wrong-state', message: 'The playlist is empty; add a file first' };
  }
  if (call.type !== 'playlist.playAt') return undefined;
  return !Number.isInteger(call.index) || files[call.index] === undefined
    ? invalid('An index', `from 0 to ${files.length - 1}`, call.index)
    : timeProblem(call.startMs ?? 0);
}

/** The list without a path. If that was the current file, the next one takes its place. */
export function without(
  path: string,
  context: PlaylistContext,
): Pick<PlaylistContext, 'files' | 'index'> {
  const files = context.files.filter((file) => file !== path);
  if (context.index === null || files.length === 0) return { files, index: null };
  const index = context.files.slice(0, context.index).filter((file) => file !== path).length;
  return { files, index: index < files.length ? index : context.mode === 'loop' ? 0 : null };
}
