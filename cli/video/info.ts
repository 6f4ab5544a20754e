import { realClock } from '../../io/kernel/real-clock.js';
import { ffprobeParser } from '../../io/video/ffprobe.js';
import { Failure, messageOf, UsageError } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import {
  type AudioStreamInfo,
  displaySize,
  type MediaInfo,
  type VideoStreamInfo,
} from '../../protocols/video/media-info.js';
import { formatPlayTime } from '../../protocols/video/play-time.js';
import { cutShortError } from '../../protocols/video/video-error.js';
import { print } from '../terminal/output.js';
import { PipedFile, refuseUnknownOptions } from './file-arguments.js';

function describeVideo(video: VideoStreamInfo): string {
  const { codec, width, height, framesPerSecond, rotation } = video;
  const shown = displaySize(video);
  return [
    codec,
    `${width}x${height}`,
    framesPerSecond > 0 && `${Number(framesPerSecond.toFixed(2))} frames a second`,
    rotation > 0 && `turned ${rotation}°`,
    (shown.width !== width || shown.height !== height) && `shown at ${shown.width}x${shown.height}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function describeAudio({ codec, sampleRate, channels }: AudioStreamInfo): string {
  return `${codec}, ${sampleRate} Hz, ${channels} ${channels === 1 ? 'channel' : 'channels'}`;
}

function describe(name: string, info: MediaInfo): string {
  const { durationMs, video, audio } = info;
  const thousandths = String(durationMs % 1000).padStart(3, '0');
  return Object.entries({
    File: name,
    Container: info.container,
    Size: `${info.fileSizeBytes.toLocaleString('en')} bytes`,
    Duration: durationMs > 0 ? `${formatPlayTime(durationMs)}.${thousandths}` : 'unknown',
    Video: video ? describeVideo(video) : 'none',
    Audio: audio ? describeAudio(audio) : 'none',
  })
    .map(([label, value]) => `${label.padEnd(10)} ${printable(value)}\n`)
    .join('');
}

/** A file that is cut short is described as its header has it, and then reported as a failure. */
export async function showInfo(words: string[], asJson: boolean): Promise<void> {
  refuseUnknownOptions(words);
  const [word, ...others] = words;
  if (word === undefined || others.length > 0) throw new UsageError('Name one file at a time');
  const piped = new PipedFile();
  const path = await piped.resolve(word);
  try {
    const info = await ffprobeParser(realClock()).parse(path, new AbortController().signal);
    await print(asJson ? `${JSON.stringify(info)}\n` : describe(piped.reword(path), info));
    if (info.cutShort) throw cutShortError(path);
  } catch (error) {
    throw new Failure(piped.reword(messageOf(error)), { cause: error });
  }
}
