import type { MediaInfo } from '../../protocols/video/media-info.js';
import type { VideoProblem } from '../../protocols/video/video-error.js';
import type { WithRequestId } from '../kernel/request-id.js';

/** Where the video player stands. */
export type VideoStatus =
  'none' | 'opened' | 'closed' | 'playing' | 'paused' | 'stopped' | 'finished';

/** Calls to the engine. One that is wrong for its status is answered with `video.refused`. */
export type EngineCall =
  | { type: 'video.open' }
  | { type: 'video.close' }
  | { type: 'video.setPath'; path: string }
  /** Plays the path that was set, from its beginning. */
  | { type: 'video.play' }
  | { type: 'video.playFile'; path: string; startMs?: number }
  | { type: 'video.stop' }
  | { type: 'video.setPause'; paused: boolean }
  | { type: 'video.seek'; positionMs: number }
  | { type: 'video.fastForward'; byMs: number }
  | { type: 'video.rewind'; byMs: number }
  | { type: 'video.setVolume'; volume: number }
  | { type: 'video.volumeUp'; step: number }
  | { type: 'video.volumeDown'; step: number }
  | { type: 'video.setMute'; muted: boolean }
  /** Answered with `videoOutput.described` or `videoOutput.notDescribed`. */
  | { type: 'video.describe'; path: string };

/** Retained settings, which the engine takes in any status. */
export type EngineSetting =
  /** An mpv device such as `alsa/bluealsa:DEV=00:11:22:33:44:55`; null for the configured one. */
  | { type: 'video.audioDevice'; device: string | null }
  /** The picture is black; sound and time go on. */
  | { type: 'video.blanking'; blanked: boolean };

/** Retained. */
export interface StatusChanged {
  type: 'video.status';
  status: VideoStatus;
  path: string | null;
}

/** Retained. */
export interface VolumeChanged {
  type: 'video.volume';
  volume: number;
  muted: boolean;
}

export type Refused = { type: 'video.refused'; call: string } & VideoProblem & WithRequestId;

export type EngineReport =
  | StatusChanged
  | VolumeChanged
  | Refused
  /** The file is loaded and its first picture is up. */
  | { type: 'video.started'; path: string; info: MediaInfo }
  /** About once a second, and after each seek, pause and stop. */
  | { type: 'video.position'; path: string; positionMs: number; durationMs: number }
  | { type: 'video.finished'; path: string }
  | ({ type: 'video.failed'; path: string } & VideoProblem);

/**
 * What follows the end of a file: nothing, the same file, the next one round and round, or the next
 * one until the list ends.
 */
export type PlayMode = 'stop' | 'repeat' | 'loop' | 'through';

export type PlaylistCall =
  | { type: 'playlist.add'; paths: string[] }
  | { type: 'playlist.remove'; path: string }
  | { type: 'playlist.clear' }
  | { type: 'playlist.setMode'; mode: PlayMode }
  | { type: 'playlist.playAt'; index: number; startMs?: number }
  | { type: 'playlist.next' }
  | { type: 'playlist.previous' };

/** Retained. */
export interface PlaylistChanged {
  type: 'playlist.changed';
  files: string[];
  index: number | null;
  mode: PlayMode;
}

export type PlaylistReport =
  | PlaylistChanged
  /** Nothing more plays by itself. `unplayable`: every file was tried in turn, and failed. */
  | { type: 'playlist.ended'; reason: 'finished' | 'unplayable' };

export interface OutputSettings {
  volume: number;
  muted: boolean;
  blanked: boolean;
  audioDevice: string | null;
}

/** After a `load`, `seek`, `unload` or `release`, nothing follows from the time before it. */
export type OutputCommand =
  | { type: 'videoOutput.load'; path: string; startMs: number; paused: boolean }
  | { type: 'videoOutput.setPause'; paused: boolean }
  /** Only once a file is loaded. */
  | { type: 'videoOutput.seek'; positionMs: number }
  | { type: 'videoOutput.configure'; settings: OutputSettings }
  | { type: 'videoOutput.unload' }
  /** Unloads, and gives up the screen and the sound card too. */
  | { type: 'videoOutput.release' }
  | { type: 'videoOutput.describe'; path: string };

/** Never sent from inside a command. Frames and sound do not travel on the bus. */
export type OutputEvent =
  | { type: 'videoOutput.loaded'; info: MediaInfo }
  /** The latest seek has landed. */
  | { type: 'videoOutput.landed'; positionMs: number }
  /** `droppedFrames` counts those since the last report. */
  | { type: 'videoOutput.progress'; positionMs: number; droppedFrames: number }
  | { type: 'videoOutput.ended' }
  | ({ type: 'videoOutput.failed' } & VideoProblem)
  | { type: 'videoOutput.described'; path: string; info: MediaInfo }
  | ({ type: 'videoOutput.notDescribed'; path: string } & VideoProblem);

export interface ListFolder {
  type: 'videoFolder.list';
}

export type FolderEvent =
  /** In natural order. `leftOut` counts the videos beyond the playlist's limit. */
  | { type: 'videoFolder.listed'; paths: string[]; leftOut: number }
  | { type: 'videoFolder.unreadable'; message: string };

export type VideoKey =
  'playPause' | 'play' | 'pause' | 'stop' | 'next' | 'previous' | 'forward' | 'back';

/** A remote control's key. It acts as the car's own buttons do, under the same rules. */
export interface VideoKeyPressed {
  type: 'video.key';
  key: VideoKey;
}

/** The driver's choice: play these in the car, beginning with one of them. */
export interface Watch {
  type: 'video.watch';
  paths: string[];
  index: number;
  startMs: number;
}

/** The `video` section of the saved state. */
export interface SavedVideo {
  /** Where unfinished files were left, the latest first. */
  bookmarks: { path: string; positionMs: number }[];
}

export type VideoEvent =
  | EngineCall
  | EngineSetting
  | EngineReport
  | PlaylistCall
  | PlaylistReport
  | OutputCommand
  | OutputEvent
  | ListFolder
  | FolderEvent
  | VideoKeyPressed
  | Watch;
