import { inNaturalOrder, isVideoName } from '../../protocols/video/file-names.js';
import type { MediaInfo } from '../../protocols/video/media-info.js';
import type { VideoProblem } from '../../protocols/video/video-error.js';

export type Clip = { info: MediaInfo } | { problem: VideoProblem };

/** Lengths in milliseconds, by file name. Null is a file that will not play. */
export type SimulatedFiles = Readonly<Record<string, number | null>>;

export const SAMPLE_FILES: SimulatedFiles = {
  'Alpine pass 1.mp4': 180_000,
  'Alpine pass 2.mp4': 240_000,
  'Alpine pass 10.mp4': 90_000,
  'coast road.AVI': 45_000,
};

const BYTES_PER_MS = 250;

/** A folder of simulated videos. A file's path is its name. */
export class Library {
  readonly #lengths: Map<string, number | null>;

  constructor(files: SimulatedFiles) {
    this.#lengths = new Map(Object.entries(files));
  }

  /** Replaces what the folder holds. */
  fill(files: SimulatedFiles): void {
    this.#lengths.clear();
    for (const [name, length] of Object.entries(files)) this.#lengths.set(name, length);
  }

  list(): string[] {
    return inNaturalOrder([...this.#lengths.keys()].filter(isVideoName));
  }

  read(path: string): Clip {
    const durationMs = this.#lengths.get(path);
    if (durationMs === undefined) {
      const message = `Cannot read ${path}: there is no such simulated file`;
      return { problem: { code: 'unreadable', message } };
    }
    if (durationMs === null) {
      return { problem: { code: 'bad-file', message: `${path} is not a video` } };
    }
    return { info: clipInfo(durationMs) };
  }
}

export function clipInfo(durationMs: number): MediaInfo {
  const size = { width: 720, height: 576, rotation: 0, pixelAspect: 64 / 45 };
  return {
    container: 'mp4',
    durationMs,
    fileSizeBytes: durationMs * BYTES_PER_MS,
    cutShort: false,
    video: { codec: 'h264', ...size, framesPerSecond: 25 },
    audio: { codec: 'aac', sampleRate: 48_000, channels: 2 },
  };
}
