import { basename } from 'node:path';

import { firstValueFrom, interval, ReplaySubject } from 'rxjs';

import { schedulerOn } from '../../actors/kernel/scheduler.js';
import { VideoPlayer } from '../../actors/video/client/video-player.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { ffmpegCodecs } from '../../io/video/ffmpeg-decoders.js';
import { requirePrograms } from '../../io/video/media-program.js';
import type { ScreenOptions } from '../../io/video/mpv-arguments.js';
import { mpvOutput } from '../../io/video/mpv-output.js';
import { isFolder, listVideos } from '../../io/video/video-folder.js';
import type { PlayMode } from '../../machines/video/events.js';
import { MAX_PLAYLIST_FILES } from '../../machines/video/playlist-context.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import { formatPlayTime } from '../../protocols/video/play-time.js';
import { EXIT_FAILED, interrupted } from '../terminal/exit.js';
import { print, warn } from '../terminal/output.js';
import { ProgressLine } from '../terminal/progress.js';
import { PipedFile, refuseUnknownOptions } from './file-arguments.js';
import { playerKeys, readTerminalKeys } from './keys.js';

const REDRAW_MS = 250;
const BAR_WIDTH = 20;

export interface PlayFlags extends Pick<ScreenOptions, 'screen' | 'audioDevice'> {
  start?: number;
  mode: PlayMode;
  volume?: number;
  mpvOption?: string[];
}

async function filesIn(word: string, piped: PipedFile): Promise<string[]> {
  if (word === '-' || !(await isFolder(word))) return [await piped.resolve(word)];
  const videos = await listVideos(word);
  if (videos.length === 0)
    throw new Failure(
      `${word} holds no videos; name the folder that they are in, as subfolders are not searched`,
    );
  if (videos.length > MAX_PLAYLIST_FILES)
    throw new Failure(
      `${word} holds ${videos.length} videos, and a playlist ${MAX_PLAYLIST_FILES} at most; split the folder, or name fewer files`,
    );
  return videos;
}

const lengthOf = (durationMs: number): string =>
  durationMs > 0 ? formatPlayTime(durationMs) : 'length unknown';

function progressOf(player: VideoPlayer, durationMs: number): string {
  const { currentTimeMs, status, playlist, muted, volume } = player;
  const done = durationMs > 0 ? Math.min(currentTimeMs / durationMs, 1) : 0;
  return [
    status.padEnd('playing'.length),
    `${formatPlayTime(currentTimeMs)} / ${lengthOf(durationMs)}`,
    `[${'='.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH)}]`,
    muted ? 'muted' : `volume ${volume}`,
    `${(playlist.index ?? 0) + 1}/${playlist.count}`,
    basename(player.path ?? ''),
  ].join('  ');
}

/** Names each file as it starts or fails, and keeps a progress line. Returns what ends that. */
function narrate(player: VideoPlayer, piped: PipedFile): () => void {
  const line = new ProgressLine();
  let durationMs = 0;
  player.on('video.started', ({ path, info }) => {
    durationMs = info.durationMs;
    line.clear();
    void print(`Playing ${printable(piped.reword(path))} (${lengthOf(durationMs)})\n`);
  });
  player.on('video.failed', ({ message }) => {
    process.exitCode = EXIT_FAILED;
    line.clear();
    process.stderr.write(`dashbridge: ${printable(piped.reword(message))}\n`);
  });
  player.on('system.notice', ({ message }) => {
    line.clear();
    warn(piped.reword(message));
  });
  const redrawing = interval(REDRAW_MS, schedulerOn(realClock())).subscribe(() =>
    line.update(() => progressOf(player, durationMs)),
  );
  return () => {
    redrawing.unsubscribe();
    line.clear();
  };
}

/** Plays what it can. The exit status is 1 if any file would not play. */
export async function play(words: string[], flags: PlayFlags): Promise<void> {
  refuseUnknownOptions(words);
  requirePrograms('mpv', 'ffprobe');
  const piped = new PipedFile();
  const files: string[] = [];
  for (const word of words) files.push(...(await filesIn(word, piped)));
  if (files.length > MAX_PLAYLIST_FILES)
    throw new Failure(
      `These are ${files.length} videos, and a playlist holds ${MAX_PLAYLIST_FILES} at most; name fewer`,
    );

  const over = new ReplaySubject<void>();
  const quit = (): void => over.next();
  const keys = playerKeys(() => player, quit);
  const screen = { ...flags, mpvOptions: flags.mpvOption };
  const output = mpvOutput(realClock(), ffmpegCodecs(), screen, keys);
  const player: VideoPlayer = new VideoPlayer(realClock(), output);
  player.playlist.add(...files);
  player.playlist.setMode(flags.mode);
  player.open();
  if (flags.volume !== undefined) player.setVolume(flags.volume);
  player.on('playlist.ended', quit);

  const cleanUps = [narrate(player, piped), readTerminalKeys(keys)];
  // Each failure has been narrated by the time this rejects.
  player.playlist.playAt(0, flags.start).catch(() => undefined);
  await Promise.race([firstValueFrom(over), interrupted()]);
  for (const cleanUp of cleanUps) cleanUp();
  await player.dispose();
}
