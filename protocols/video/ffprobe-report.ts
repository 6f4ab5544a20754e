import * as z from 'zod/mini';

import type { AudioStreamInfo, MediaInfo, VideoStreamInfo } from './media-info.js';

/** For ffprobe's `-show_entries`. Tags are left out: they are outside text, of any length. */
export const PROBED_ENTRIES = [
  'format=format_name,duration',
  'stream=codec_type,codec_name,width,height,sample_aspect_ratio,avg_frame_rate,sample_rate,channels',
  'stream_disposition=attached_pic',
  'stream_side_data=rotation',
].join(':');

/** ffprobe finds a "video" in text and in still pictures too. */
const NOT_MOVING_PICTURES = /^(tty|bin|xbin|adf|idf|ico|image2|image2pipe|\w+_pipe)$/;
/** Lists of further files or addresses. */
const REFERENCES = /^(hls|dash|concat|imf|sdp)$/;

const text = z.catch(z.string(), '');
const count = z.catch(z.coerce.number().check(z.gte(0)), 0);

const streamSchema = z.object({
  codec_type: text,
  codec_name: z.catch(z.string(), 'unknown'),
  width: count,
  height: count,
  sample_aspect_ratio: text,
  avg_frame_rate: text,
  sample_rate: count,
  channels: count,
  disposition: z.optional(z.object({ attached_pic: count })),
  side_data_list: z.optional(z.array(z.object({ rotation: z.optional(z.number()) }))),
});

const reportSchema = z.object({
  format: z.object({ format_name: z.string(), duration: count }),
  streams: z.array(streamSchema),
});

type Stream = z.output<typeof streamSchema>;

/** A fraction such as `16:15` or `30000/1001`; 0 for one that is unknown. */
function ratio(fraction: string): number {
  const [above = 0, below = 0] = fraction.split(/[:/]/).map(Number);
  return above > 0 && below > 0 ? above / below : 0;
}

function videoOf(stream: Stream): VideoStreamInfo {
  const anticlockwise = stream.side_data_list?.find(({ rotation }) => rotation)?.rotation ?? 0;
  const rotation = ((Math.round(-anticlockwise) % 360) + 360) % 360;
  return {
    codec: stream.codec_name,
    width: stream.width,
    height: stream.height,
    // At any other angle ffmpeg turns the picture inside its frame, whose size stays.
    rotation: rotation % 90 === 0 ? rotation : 0,
    pixelAspect: ratio(stream.sample_aspect_ratio) || 1,
    framesPerSecond: ratio(stream.avg_frame_rate),
  };
}

function audioOf(stream: Stream): AudioStreamInfo {
  return { codec: stream.codec_name, sampleRate: stream.sample_rate, channels: stream.channels };
}

/** The first picture and sound streams of ffprobe's JSON; undefined if it shows nothing to play. */
export function readProbeReport(
  report: unknown,
): Omit<MediaInfo, 'fileSizeBytes' | 'cutShort'> | undefined {
  const { data } = reportSchema.safeParse(report);
  if (!data) return undefined;
  const { format_name: container, duration } = data.format;
  const video = data.streams.find(
    (stream) => stream.codec_type === 'video' && !stream.disposition?.attached_pic,
  );
  const audio = data.streams.find((stream) => stream.codec_type === 'audio');
  const hasPicture = video !== undefined && video.width > 0 && video.height > 0;
  const hasSound = audio !== undefined && audio.sample_rate > 0 && audio.channels > 0;
  if (NOT_MOVING_PICTURES.test(container) || REFERENCES.test(container)) return undefined;
  if (!hasPicture && !hasSound) return undefined;
  return {
    container: container.startsWith('mov,') ? 'mp4' : container.replace(/,.*/, ''),
    durationMs: Math.round(duration * 1000),
    video: hasPicture ? videoOf(video) : null,
    audio: hasSound ? audioOf(audio) : null,
  };
}
