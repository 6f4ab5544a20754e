import type { AudioStreamInfo, VideoStreamInfo } from '../../../protocols/video/media-info.js';
import {
  fittedSize,
  type FrameLayout,
  type PcmChunk,
  type PcmLayout,
  PIXEL_FORMATS,
  SAMPLE_FORMATS,
  type VideoFrame,
} from '../../../protocols/video/raw-formats.js';
import { VideoError } from '../../../protocols/video/video-error.js';

export const DEFAULT_BUFFERED_FRAMES = 4;
const MAX_BUFFERED_FRAMES = 64;
const MAX_FRAME_SIDE = 8_192;

/**
 * The format defaults to `rgb24`, and the size to the picture's own. With one side given, the other
 * follows from the picture's shape. With both, the picture is fitted between black bars.
 */
export interface FrameOptions extends Partial<FrameLayout> {
  onFrame: (frame: VideoFrame) => void;
  /** How many frames are decoded ahead. */
  bufferedFrames?: number;
}

/** The defaults are `s16le`, the file's own rate, and its own channels mixed down to two. */
export interface SoundOptions extends Partial<PcmLayout> {
  onSound: (chunk: PcmChunk) => void;
  /** The volume sink, from 0 to 100. Without one, the volume calls are unsupported. */
  onVolume?: (volume: number) => void;
}

/** A stream with no callback is not decoded. Callbacks should return quickly. */
export interface CallbackOptions {
  video?: FrameOptions;
  audio?: SoundOptions;
  /** False delivers every frame as fast as it is decoded. */
  paced?: boolean;
}

function refuse(name: string, expected: string, value: unknown): never {
  throw new VideoError('invalid-argument', `${name} must be ${expected}, not ${String(value)}`);
}

function checkRange(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  refuse(name, `a whole number from ${least} to ${most}`, value);
}

function checkFormat(name: string, value: string | undefined, formats: object): void {
  if (value === undefined || Object.hasOwn(formats, value)) return;
  refuse(name, `one of ${Object.keys(formats).join(', ')}`, value);
}

export function checkOptions({ video, audio }: CallbackOptions): void {
  checkFormat('video.format', video?.format, PIXEL_FORMATS);
  checkRange('video.bufferedFrames', video?.bufferedFrames, 1, MAX_BUFFERED_FRAMES);
  const format = video?.format ?? 'rgb24';
  for (const side of ['width', 'height'] as const) {
    const value = video?.[side];
    checkRange(`video.${side}`, value, 1, MAX_FRAME_SIDE);
    if ((value ?? 0) % PIXEL_FORMATS[format].sizeStep !== 0) {
      refuse(`video.${side}`, `even for ${format}`, value);
    }
  }
  checkFormat('audio.format', audio?.format, SAMPLE_FORMATS);
  checkRange('audio.sampleRate', audio?.sampleRate, 8_000, 192_000);
  checkRange('audio.channels', audio?.channels, 1, 8);
}

export function frameLayout(stream: VideoStreamInfo, options: FrameOptions): FrameLayout {
  const { format = 'rgb24', width, height } = options;
  if (width && height) return { format, width, height };
  const size = fittedSize(stream, options, format);
  if (Math.max(size.width, size.height) <= MAX_FRAME_SIDE) return { format, ...size };
  const bounds = { width: width ?? MAX_FRAME_SIDE, height: height ?? MAX_FRAME_SIDE };
  return { format, ...fittedSize(stream, bounds, format) };
}

export function pcmLayout(stream: AudioStreamInfo, options: SoundOptions): PcmLayout {
  const { format = 's16le', sampleRate = stream.sampleRate } = options;
  return { format, sampleRate, channels: options.channels ?? Math.min(stream.channels, 2) };
}
