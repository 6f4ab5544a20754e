import { displaySize, type Size, type VideoStreamInfo } from './media-info.js';

const NO_COLOUR = 128;

/** Named as in ffmpeg. Rows are packed, with no padding. */
export const PIXEL_FORMATS = {
  rgb24: { bytesPerPixel: 3, sizeStep: 1, black: [0] },
  rgba: { bytesPerPixel: 4, sizeStep: 1, black: [0, 0, 0, 255] },
  bgra: { bytesPerPixel: 4, sizeStep: 1, black: [0, 0, 0, 255] },
  rgb565le: { bytesPerPixel: 2, sizeStep: 1, black: [0] },
  gray: { bytesPerPixel: 1, sizeStep: 1, black: [0] },
  // Neighbouring pixels share their colour, so these come in even sizes only.
  yuv420p: { bytesPerPixel: 1.5, sizeStep: 2, black: [16] },
  yuyv422: { bytesPerPixel: 2, sizeStep: 2, black: [16, NO_COLOUR] },
} as const;

export type PixelFormat = keyof typeof PIXEL_FORMATS;

/** Bytes in one sample. Channels are interleaved. */
export const SAMPLE_FORMATS = { s16le: 2, s32le: 4, f32le: 4 } as const;

export type SampleFormat = keyof typeof SAMPLE_FORMATS;

/** The size and pixel format of decoded frames. */
export interface FrameLayout extends Size {
  format: PixelFormat;
}

/** The form of decoded sound. */
export interface PcmLayout {
  format: SampleFormat;
  sampleRate: number;
  channels: number;
}

/** `timeMs` is the place in the file. `data` is the receiver's to keep. */
export interface VideoFrame extends FrameLayout {
  timeMs: number;
  data: Uint8Array;
}

/** A piece of decoded sound, and its time in the file. */
export interface PcmChunk extends PcmLayout {
  timeMs: number;
  data: Uint8Array;
}

export function frameBytes({ width, height, format }: FrameLayout): number {
  return width * height * PIXEL_FORMATS[format].bytesPerPixel;
}

export function blackFrame(layout: FrameLayout): Uint8Array {
  const data = Buffer.alloc(
    frameBytes(layout),
    Uint8Array.from(PIXEL_FORMATS[layout.format].black),
  );
  return layout.format === 'yuv420p' ? data.fill(NO_COLOUR, layout.width * layout.height) : data;
}

/** The largest size with the picture's shape that fits the bounds. With none, its own size. */
export function fittedSize(
  stream: VideoStreamInfo,
  bounds: Partial<Size>,
  format: PixelFormat,
): Size {
  const { width, height } = displaySize(stream);
  const room = Math.min((bounds.width ?? Infinity) / width, (bounds.height ?? Infinity) / height);
  const scale = room === Infinity ? 1 : room;
  const { sizeStep } = PIXEL_FORMATS[format];
  const scaled = (side: number): number =>
    Math.max(Math.round((side * scale) / sizeStep), 1) * sizeStep;
  return { width: scaled(width), height: scaled(height) };
}
