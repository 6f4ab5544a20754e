import type { MediaInfo } from '../../protocols/video/media-info.js';
import type { OutputSettings, VideoStatus } from './events.js';

export const MAX_VOLUME = 100;
/** An output reports each second. If it does not, it is stuck, and the file's time with it. */
const MAX_UNREPORTED_MS = 2_000;

export interface EngineContext {
  /** False when the output has no volume sink. */
  hasVolume: boolean;
  settings: OutputSettings;
  /** As last reported. */
  status: VideoStatus;
  path: string | null;
  /** Of `path`, once it has been played. */
  info: MediaInfo | null;
  positionMs: number;
  /** When `positionMs` was true, while time is passing in the file. */
  movingSince: number | null;
  /** How often in a row the output died near one place in the file. */
  losses: { count: number; nearMs: number };
  counters: { droppedFrames: number; refusedCalls: number };
}

/** A position that lies inside the file, as far as its length is known. */
export function withinFile({ info }: EngineContext, positionMs: number): number {
  return Math.round(Math.min(Math.max(positionMs, 0), info?.durationMs || Infinity));
}

/** The last reported position, carried forward to the given time. */
export function positionAt(context: EngineContext, now: number): number {
  const elapsed = Math.min(now - (context.movingSince ?? now), MAX_UNREPORTED_MS);
  return withinFile(context, context.positionMs + elapsed);
}

export function initialContext(hasVolume: boolean): EngineContext {
  return {
    hasVolume,
    settings: { volume: MAX_VOLUME, muted: false, blanked: false, audioDevice: null },
    status: 'none',
    path: null,
    info: null,
    positionMs: 0,
    movingSince: null,
    losses: { count: 0, nearMs: 0 },
    counters: { droppedFrames: 0, refusedCalls: 0 },
  };
}
