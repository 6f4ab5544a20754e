import type { Port } from '../kernel/port.js';
import type { FolderEvent, ListFolder, OutputCommand, OutputEvent } from './events.js';
import { MAX_PLAYLIST_FILES } from './playlist-context.js';

/** An image of what a screen shows. */
export interface Picture {
  mediaType: string;
  bytes: Uint8Array;
}

/** Where a video goes: a screen, callbacks, or a simulation. */
export interface VideoOutput extends Port<OutputEvent, OutputCommand> {
  /** False when nothing would act on a volume. */
  readonly hasVolume: boolean;
}

export interface ScreenOutput extends VideoOutput {
  /** What the screen shows now; undefined while it is black. */
  picture(): Promise<Picture | undefined>;
}

export type VideoFolder = Port<FolderEvent, ListFolder>;

/** As many of a folder's videos as a playlist holds. */
export function folderListing(paths: readonly string[]): FolderEvent {
  const leftOut = Math.max(paths.length - MAX_PLAYLIST_FILES, 0);
  return { type: 'videoFolder.listed', paths: paths.slice(0, MAX_PLAYLIST_FILES), leftOut };
}
