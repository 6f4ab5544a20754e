import type { Clock } from '../../actors/kernel/clock.js';
import type { CallbackOptions } from '../../actors/video/pipeline/callback-options.js';
import { callbackOutput } from '../../actors/video/pipeline/callback-output.js';
import type { Codecs } from '../../actors/video/pipeline/codecs.js';
import { VideoPlayer } from '../../actors/video/client/video-player.js';
import { realClock } from '../kernel/real-clock.js';
import { ffmpegCodecs } from './ffmpeg-decoders.js';
import type { ScreenOptions } from './mpv-arguments.js';
import { mpvOutput } from './mpv-output.js';

/** The codecs and clock of a player. */
export interface PlayerOptions {
  /** `ffmpegCodecs()` if left out. */
  codecs?: Codecs;
  /** Real time if left out. */
  clock?: Clock;
}

/** A player that hands decoded frames and sound to callbacks. */
export function createCallbackPlayer(options: CallbackOptions & PlayerOptions = {}): VideoPlayer {
  const { clock = realClock(), codecs = ffmpegCodecs() } = options;
  return new VideoPlayer(clock, callbackOutput(clock, codecs, options));
}

/**
 * A player on a screen and sound card. mpv does the decoding, so only the parsers are used.
 *
 * @example
 * const player = createScreenPlayer();
 * player.open();
 * await player.playFile('holiday.mp4');
 */
export function createScreenPlayer(options: ScreenOptions & PlayerOptions = {}): VideoPlayer {
  const { clock = realClock(), codecs = ffmpegCodecs() } = options;
  return new VideoPlayer(clock, mpvOutput(clock, codecs, options));
}
