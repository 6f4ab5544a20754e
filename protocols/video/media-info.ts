/** A file's video stream. */
export interface VideoStreamInfo {
  /** ffmpeg's name for it, such as `h264` or `mjpeg`. */
  codec: string;
  /** As coded: before rotation and pixel aspect. */
  width: number;
  height: number;
  /** Degrees clockwise that the picture is turned when shown: 0, 90, 180 or 270. */
  rotation: number;
  /** A pixel's width over its height. */
  pixelAspect: number;
  /** The average; 0 when unknown. */
  framesPerSecond: number;
}

/** A file's sound stream. */
export interface AudioStreamInfo {
  codec: string;
  sampleRate: number;
  channels: number;
}

/** What a video file holds. */
export interface MediaInfo {
  container: string;
  /** 0 when the file does not say. */
  durationMs: number;
  fileSizeBytes: number;
  /** The file is smaller than its own header says. What is there may still play. */
  cutShort: boolean;
  video: VideoStreamInfo | null;
  audio: AudioStreamInfo | null;
}

export interface Size {
  width: number;
  height: number;
}

/** The size in square pixels, the right way up. */
export function displaySize({ width, height, rotation, pixelAspect }: VideoStreamInfo): Size {
  const stretched = Math.max(Math.round(width * pixelAspect), 1);
  return rotation % 180 === 0 ? { width: stretched, height } : { width: height, height: stretched };
}

/** How far before its target a seek starts decoding, in a file with no index of key frames. */
export const PREROLL_MS = 12_000;

/** MPEG transport and program streams: a jump into one lands between key frames. */
export function hasNoIndex({ container }: MediaInfo): boolean {
  return container === 'mpegts' || container === 'mpeg';
}
