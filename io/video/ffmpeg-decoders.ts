import { createInterface } from 'node:readline';
import { pipeline, type Readable } from 'node:stream';

import type { Clock } from '../../actors/kernel/clock.js';
import {
  type AudioDecoder,
  Codecs,
  type DecodeRequest,
  type VideoDecoder,
} from '../../actors/video/codecs.js';
import { hasNoIndex, PREROLL_MS, type VideoStreamInfo } from '../../protocols/video/media-info.js';
import {
  fittedSize,
  frameBytes,
  type FrameLayout,
  PIXEL_FORMATS,
  SAMPLE_FORMATS,
} from '../../protocols/video/raw-formats.js';
import { VideoError } from '../../protocols/video/video-error.js';
import { realClock } from '../kernel/real-clock.js';
import { ffprobeParser } from './ffprobe.js';
import { FixedBlocks } from './fixed-blocks.js';
import { inputArguments, pipeFrom, startProgram } from './media-program.js';

export const PCM_CHUNK_MS = 20;
const TIMES_DESCRIPTOR = 3;

/** Raw frames carry no time, so a filter prints each one's, in microseconds, on a second pipe. */
const PRINT_TIMES = [
  'settb=1/1000000',
  'metadata=delete',
  'metadata=add:key=frame:value=1',
  `metadata=print:direct=1:file='pipe\\:${TIMES_DESCRIPTOR}'`,
  // Or frames that are close together would share a time, and ffmpeg would complain of each.
  'setpts=N/TB',
];

/** Fills gaps in the sound with silence, so that counting samples tells the time. */
const KEEP_TIME = 'aresample=async=1:min_hard_comp=0.02:first_pts=0';

type Request = DecodeRequest<unknown, unknown>;

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

/** Runs ffmpeg on one stream. Times inside its filters count from the request's start. */
function startFfmpeg(request: Request, kind: 'V' | 'a', filters: string[], format: string[]) {
  const { path, info, startMs, signal } = request;
  const prerollMs = hasNoIndex(info) ? Math.min(startMs, PREROLL_MS) : 0;
  const prefix = kind === 'a' ? 'a' : '';
  const trim = [
    `${prefix}trim=start=${seconds(prerollMs)}`,
    `${prefix}setpts=PTS-${seconds(prerollMs)}/TB`,
  ];
  const { child, exit } = startProgram(
    'ffmpeg',
    [
      ...['-nostdin', '-v', 'error'],
      ...(startMs > prerollMs ? ['-ss', seconds(startMs - prerollMs)] : []),
      ...inputArguments(path),
      ...['-map', `0:${kind}:0`, '-filter:0', [...(prerollMs ? trim : []), ...filters].join(',')],
      ...[...format, 'pipe:1'],
      // ffmpeg counts these files' time from the first stream in use, so both runs must use all.
      ...(hasNoIndex(info) ? '-map 0:V:0? -map 0:a:0? -c copy -f null -'.split(' ') : []),
    ],
    ['ignore', 'pipe', 'pipe', 'pipe'],
    signal,
  );
  const blocks = (size: number): AsyncIterable<Uint8Array> =>
    pipeline(pipeFrom(child, 1), new FixedBlocks(size), () => undefined);
  const finish = async (): Promise<void> => {
    const { status, lost, complaints } = await exit;
    if (lost) throw lost;
    if (status === 0 || info.cutShort) return;
    throw new VideoError('bad-file', `Cannot decode ${path}: ${complaints[0] ?? 'ffmpeg failed'}`);
  };
  return { blocks, finish, times: pipeFrom(child, TIMES_DESCRIPTOR) };
}

/** Starts listening at once, so that the pipe never fills. */
function frameTimes(pipe: Readable): () => Promise<number | undefined> {
  const lines = createInterface(pipe)[Symbol.asyncIterator]();
  return async () => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      const [, microseconds] = /^frame:\d+ +pts:(-?\d+|NOPTS)/.exec(line.value) ?? [];
      if (microseconds) return Number(microseconds) / 1000;
    }
    return undefined;
  };
}

/** ffmpeg has already turned the picture upright. This squares its pixels and fits it in. */
function fitFilters(stream: VideoStreamInfo, layout: FrameLayout): string[] {
  const { width, height, format } = layout;
  const inner = fittedSize(stream, layout, format);
  const { sizeStep } = PIXEL_FORMATS[format];
  if (width - inner.width <= sizeStep && height - inner.height <= sizeStep) {
    return [`scale=${width}:${height}`];
  }
  // Left to choose, `pad` may work in a format that rounds odd sizes.
  const padded = format === 'rgb565le' ? 'rgb24' : format === 'yuyv422' ? 'yuv422p' : format;
  return [
    `scale=${inner.width}:${inner.height}`,
    `format=${padded}`,
    `pad=${width}:${height}:(ow-iw)/2:(oh-ih)/2`,
  ];
}

const ffmpegVideoDecoder: VideoDecoder = {
  accepts: () => true,
  async *decode(request) {
    const { path, stream, layout, startMs } = request;
    const format = ['-fps_mode', 'passthrough', '-pix_fmt', layout.format, '-f', 'rawvideo'];
    const filters = [...fitFilters(stream, layout), ...PRINT_TIMES];
    const { blocks, finish, times } = startFfmpeg(request, 'V', filters, format);
    const nextTime = frameTimes(times);
    const size = frameBytes(layout);
    let timeMs: number | undefined;
    for await (const data of blocks(size)) {
      if (data.length < size) break;
      const stated = startMs + ((await nextTime()) ?? NaN);
      const guessed =
        timeMs === undefined ? startMs : timeMs + 1000 / (stream.framesPerSecond || 25);
      timeMs = stated >= (timeMs ?? startMs) ? stated : guessed;
      yield { ...layout, timeMs, data };
    }
    await finish();
    if (timeMs === undefined && startMs === 0 && !request.info.cutShort) {
      throw new VideoError('bad-file', `${path} is damaged: none of its pictures can be decoded`);
    }
  },
};

const ffmpegAudioDecoder: AudioDecoder = {
  accepts: () => true,
  async *decode(request) {
    const { layout, startMs } = request;
    const { format, sampleRate, channels } = layout;
    const args = ['-ar', String(sampleRate), '-ac', String(channels), '-f', format];
    const { blocks, finish, times } = startFfmpeg(request, 'a', [KEEP_TIME], args);
    times.resume();
    const samplesPerChunk = Math.ceil((sampleRate * PCM_CHUNK_MS) / 1000);
    let samples = 0;
    for await (const data of blocks(samplesPerChunk * channels * SAMPLE_FORMATS[format])) {
      yield { ...layout, timeMs: startMs + (samples * 1000) / sampleRate, data };
      samples += samplesPerChunk;
    }
    await finish();
  },
};

/** The parser and decoders that ship. Register your own on top of them, or on `new Codecs()`. */
export function ffmpegCodecs(clock: Clock = realClock()): Codecs {
  return new Codecs()
    .registerContainerParser(ffprobeParser(clock))
    .registerVideoDecoder(ffmpegVideoDecoder)
    .registerAudioDecoder(ffmpegAudioDecoder);
}
