import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

import { exhaustMap, Subject } from 'rxjs';

import type { FolderEvent } from '../../machines/video/events.js';
import { folderListing, type VideoFolder } from '../../machines/video/ports.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { inNaturalOrder, isVideoName } from '../../protocols/video/file-names.js';
import { fileFailure } from '../kernel/file-failure.js';

export function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );
}

/** The paths of a folder's own videos, in natural order. */
export async function listVideos(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileFailure('read the video folder', folder, error);
  });
  const videos = entries.filter((entry) => !entry.isDirectory() && isVideoName(entry.name));
  return inNaturalOrder(videos.map(({ name }) => name)).map((name) => join(folder, name));
}

export function videoFolder(folder: string): VideoFolder {
  const requests = new Subject<void>();
  const list = (): Promise<FolderEvent> =>
    listVideos(folder).then(folderListing, (error: unknown) => ({
      type: 'videoFolder.unreadable',
      message: messageOf(error),
    }));
  return {
    events: requests.pipe(exhaustMap(list)),
    commands: { 'videoFolder.list': () => requests.next() },
    close: () => requests.complete(),
  };
}
