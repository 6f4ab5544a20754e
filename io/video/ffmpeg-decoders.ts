import type { Readable } from 'node:stream';

import type { Clock } from '../../actors/kernel/clock.js';
import {
  type AudioDecoder,
  Codecs,
  type DecodeRequest,
  type VideoDecoder,
} from '../../actors/video/pipeline/codecs.js';
import { hasNoIndex, PREROLL_MS, type VideoStreamInfo } from '../../protocols/video/media-info.js';
import { inSeconds } from '../../protocols/video/play-time.js';
import {
  fittedSize,
  frameBytes,
  type FrameLayout,
  PIXEL_FORMATS,
  SAMPLE_FORMATS,
} from '../../protocols/video/raw-formats.js';
import { VideoError } from '../../protocols/video/video-error.js';
import { pipeFrom, startProgram } from '../kernel/program.js';
import { realClock } from '../kernel/real-clock.js';
import { linesOf } from '../kernel/stream-lines.js';
import { openBlockPipe } from './block-pipe.js';
import { ffprobeParser } from './ffprobe.js';
import { complaintsOf, inputArguments, lostError, requirePrograms } from './media-program.js';

const PCM_CHUNK_MS = 20;
const TIMES_DESCRIPTOR = 3;
const MAX_TIME_LINE_CHARACTERS = 200;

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

interface Job {
  stream: 'V' | 'a';
  /** Time inside them counts from the request's start. */
  filters: string[];
  format: string[];
  blockBytes: number;
}

function ffmpegArguments({ path, info, startMs }: Request, job: Job): string[] {
  // A file that does not know its length, such as a bare stream, has to be read from its start.
  const wantedPrerollMs = info.durationMs === 0 ? Infinity : hasNoIndex(info) ? PREROLL_MS : 0;
  const prerollMs = Math.min(startMs, wantedPrerollMs);
  const prefix = job.stream === 'a' ? 'a' : '';
  const trim = [
    `${prefix}trim=start=${inSeconds(prerollMs)}`,
    `${prefix}setpts=PTS-${inSeconds(prerollMs)}/TB`,
  ];
  const filters = [...(prerollMs > 0 ? trim : []), ...job.filters];
  return [
    ...['-nostdin', '-v', 'error'],
    ...(startMs > prerollMs ? ['-ss', inSeconds(startMs - prerollMs)] : []),
    ...inputArguments(path),
    ...['-map', `0:${job.stream}:0`, '-filter:0', filters.join(','), ...job.format, 'pipe:1'],
    // ffmpeg counts these files' time from the first stream in use, so both runs must use all.
    ...(hasNoIndex(info) ? '-map 0:V:0? -map 0:a:0? -c copy -f null -'.split(' ') : []),
  ];
}

/** Runs ffmpeg on one stream. Once the blocks have ended, `finish` throws if that was a failure. */
async function startFfmpeg(request: Request, job: Job) {
  const { path, info, signal } = request;
  const { writeEnd, blocks } = await openBlockPipe(job.blockBytes, signal);
  try {
    requirePrograms('ffmpeg');
    const ffmpeg = startProgram('ffmpeg', ffmpegArguments(request, job), {
      stdio: ['ignore', writeEnd, 'pipe', 'pipe'],
      signal,
    });
    const finish = async (): Promise<void> => {
      const exit = await ffmpeg.exit;
      const lost = lostError('ffmpeg', exit);
      if (lost) throw lost;
      if (exit.status === 0 || info.cutShort) return;
      throw new VideoError(
        'bad-file',
        `Cannot decode ${path}: ${complaintsOf(exit)[0] ?? 'ffmpeg failed'}`,
      );
    };
    return { blocks, finish, nextTime: frameTimes(pipeFrom(ffmpeg, TIMES_DESCRIPTOR)) };
  } finally {
    writeEnd.destroy();
  }
}

/** Starts listening at once: Node.js discards what a child left unread at its exit. */
function frameTimes(pipe: Readable): () => Promise<number | undefined> {
  const lines = linesOf(pipe, MAX_TIME_LINE_CHARACTERS)[Symbol.asyncIterator]();
  return async () => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      const [, microseconds] = /^frame:\d+ +pts:(-?\d+|NOPTS)/.exec(String(line.value)) ?? [];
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
    const blockBytes = frameBytes(layout);
    const job = { stream: 'V', filters, format, blockBytes } as const;
    const { blocks, finish, nextTime } = await startFfmpeg(request, job);
    let timeMs: number | undefined;
    for await (const data of blocks) {
      if (data.length < blockBytes) break;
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
    const samplesPerChunk = Math.ceil((sampleRate * PCM_CHUNK_MS) / 1000);
    const { blocks, finish } = await startFfmpeg(request, {
      stream: 'a',
      filters: [KEEP_TIME],
      format: ['-ar', String(sampleRate), '-ac', String(channels), '-f', format],
      blockBytes: samplesPerChunk * channels * SAMPLE_FORMATS[format],
    });
    let samples = 0;
    for await (const data of blocks) {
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
