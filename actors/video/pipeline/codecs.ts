import type {
  AudioStreamInfo,
  MediaInfo,
  VideoStreamInfo,
} from '../../../protocols/video/media-info.js';
import type {
  FrameLayout,
  PcmChunk,
  PcmLayout,
  VideoFrame,
} from '../../../protocols/video/raw-formats.js';
import { VideoError } from '../../../protocols/video/video-error.js';

/** Reads what a file holds, for `Codecs`. */
export interface ContainerParser {
  accepts(path: string): boolean;
  /** Throws a `VideoError` for a file that it cannot read. */
  parse(path: string, signal: AbortSignal): Promise<MediaInfo>;
}

/** What a decoder is asked to decode, and into which form. */
export interface DecodeRequest<Stream, Layout> {
  path: string;
  info: MediaInfo;
  stream: Stream;
  layout: Layout;
  /** Yield nothing from before this. */
  startMs: number;
  /** Aborted when no more is wanted. */
  signal: AbortSignal;
}

/** Yields in the order of time, and is asked for more only while the player's buffer has room. */
export interface Decoder<Stream, Layout, Item> {
  accepts(stream: Stream): boolean;
  decode(request: DecodeRequest<Stream, Layout>): AsyncIterable<Item>;
}

/** Turns a file's video into frames, for `Codecs`. */
export type VideoDecoder = Decoder<VideoStreamInfo, FrameLayout, VideoFrame>;
/** Turns a file's sound into PCM, for `Codecs`. */
export type AudioDecoder = Decoder<AudioStreamInfo, PcmLayout, PcmChunk>;

function unsupported(path: string, missing: string): never {
  throw new VideoError('unsupported', `Cannot read ${path}: no ${missing} is registered`);
}

/** The parsers and decoders of a player. Of those that accept a file, the last registered wins. */
export class Codecs {
  readonly #parsers: ContainerParser[] = [];
  readonly #videoDecoders: VideoDecoder[] = [];
  readonly #audioDecoders: AudioDecoder[] = [];

  registerContainerParser(parser: ContainerParser): this {
    this.#parsers.push(parser);
    return this;
  }

  registerVideoDecoder(decoder: VideoDecoder): this {
    this.#videoDecoders.push(decoder);
    return this;
  }

  registerAudioDecoder(decoder: AudioDecoder): this {
    this.#audioDecoders.push(decoder);
    return this;
  }

  async parse(path: string, signal: AbortSignal): Promise<MediaInfo> {
    const parser = this.#parsers.findLast((candidate) => candidate.accepts(path));
    return (parser ?? unsupported(path, 'container parser for it')).parse(path, signal);
  }

  decodeVideo(request: DecodeRequest<VideoStreamInfo, FrameLayout>): AsyncIterable<VideoFrame> {
    const { path, stream } = request;
    const decoder = this.#videoDecoders.findLast((candidate) => candidate.accepts(stream));
    return (decoder ?? unsupported(path, `video decoder for ${stream.codec}`)).decode(request);
  }

  decodeAudio(request: DecodeRequest<AudioStreamInfo, PcmLayout>): AsyncIterable<PcmChunk> {
    const { path, stream } = request;
    const decoder = this.#audioDecoders.findLast((candidate) => candidate.accepts(stream));
    return (decoder ?? unsupported(path, `audio decoder for ${stream.codec}`)).decode(request);
  }
}
