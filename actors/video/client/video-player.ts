import type { Notice } from '../../../machines/kernel/events.js';
import { positionAt } from '../../../machines/video/engine-context.js';
import type {
  EngineCall,
  EngineReport,
  PlaylistReport,
  Refused,
  VideoStatus,
} from '../../../machines/video/events.js';
import type { VideoOutput } from '../../../machines/video/ports.js';
import { isActive } from '../../../machines/video/status.js';
import type { MediaInfo } from '../../../protocols/video/media-info.js';
import { VideoError } from '../../../protocols/video/video-error.js';
import type { Clock } from '../../kernel/clock.js';
import { type PlayerBusEvent, PlayerSystem } from './player-system.js';
import { VideoPlaylist } from './video-playlist.js';

/** Every event that `VideoPlayer.on` offers. */
export type VideoPlayerEvent = Exclude<EngineReport, Refused> | PlaylistReport | Notice;

const DEFAULT_VOLUME_STEP = 5;

/** The file in hand is no longer played. After a failure, this follows `video.failed`. */
function leavesFile(event: PlayerBusEvent): boolean {
  return event.type === 'video.status' ? !isActive(event.status) : event.type === 'video.playFile';
}

/**
 * The engine machine as an object. A call that is wrong for the status, or has a bad argument,
 * throws or rejects with a `VideoError` and changes nothing.
 */
export class VideoPlayer {
  readonly playlist: VideoPlaylist;
  readonly #system: PlayerSystem;
  /** Why it is stopped, if a file failed. That can happen before anyone has begun to wait. */
  #failure: VideoError | undefined;

  constructor(clock: Clock, output: VideoOutput) {
    this.#system = new PlayerSystem(clock, output);
    this.playlist = new VideoPlaylist(this.#system);
    this.#system.events.subscribe((event) => {
      if (event.type === 'video.failed') this.#failure = new VideoError(event.code, event.message);
      if (event.type === 'video.status' && event.status !== 'stopped') this.#failure = undefined;
    });
  }

  get status(): VideoStatus {
    return this.#system.engine.context.status;
  }

  get path(): string | null {
    return this.#system.engine.context.path;
  }

  /** During a seek, its target. */
  get currentTimeMs(): number {
    return positionAt(this.#system.engine.context, this.#system.clock.now());
  }

  get volume(): number {
    return this.#system.engine.context.settings.volume;
  }

  get muted(): boolean {
    return this.#system.engine.context.settings.muted;
  }

  /** Frames that came too late to be shown, since the player was made. */
  get droppedFrames(): number {
    return this.#system.engine.context.counters.droppedFrames;
  }

  /** Calls the listener just after each such event. Returns the function that ends that. */
  on<Type extends VideoPlayerEvent['type']>(
    type: Type,
    listener: (event: Extract<VideoPlayerEvent, { type: Type }>) => void,
  ): () => void {
    const subscription = this.#system.events.subscribe((event) => {
      // Outside the machines' turn, so that a call from the listener gets its answer at once.
      if (event.type === type) queueMicrotask(() => listener(event as never));
    });
    return () => subscription.unsubscribe();
  }

  open(): void {
    this.#system.call({ type: 'video.open' });
  }

  /** Stops, and gives up the screen and sound card. The player can be opened again. */
  close(): void {
    this.#system.call({ type: 'video.close' });
  }

  /** Closes the player for good. */
  dispose(): Promise<void> {
    return this.#system.dispose();
  }

  setPath(path: string): void {
    this.#system.call({ type: 'video.setPath', path });
  }

  /** Plays the path that was set from its beginning, or carries on after a pause. */
  async play(): Promise<void> {
    if (this.status === 'paused') this.setPause(false);
    else await this.#start({ type: 'video.play' });
  }

  /** Replaces whatever is playing. Resolves once the file has started, and rejects if it cannot. */
  playFile(path: string, startMs?: number): Promise<void> {
    return this.#start({ type: 'video.playFile', path, startMs });
  }

  /** Resolves when the file in hand is finished, stopped or replaced. Rejects if it fails, or did. */
  async untilEnd(): Promise<void> {
    if (isActive(this.status)) await this.#until(() => false);
    else if (this.#failure) throw this.#failure;
  }

  stop(): void {
    this.#system.call({ type: 'video.stop' });
  }

  setPause(paused: boolean): void {
    this.#system.call({ type: 'video.setPause', paused });
  }

  /** Resolves when this seek, or a later one that replaces it, has landed. */
  seek(positionMs: number): Promise<void> {
    return this.#seek({ type: 'video.seek', positionMs });
  }

  fastForward(byMs: number): Promise<void> {
    return this.#seek({ type: 'video.fastForward', byMs });
  }

  rewind(byMs: number): Promise<void> {
    return this.#seek({ type: 'video.rewind', byMs });
  }

  setVolume(volume: number): void {
    this.#system.call({ type: 'video.setVolume', volume });
  }

  volumeUp(step = DEFAULT_VOLUME_STEP): void {
    this.#system.call({ type: 'video.volumeUp', step });
  }

  volumeDown(step = DEFAULT_VOLUME_STEP): void {
    this.#system.call({ type: 'video.volumeDown', step });
  }

  setMute(muted: boolean): void {
    this.#system.call({ type: 'video.setMute', muted });
  }

  /** Reads a file without disturbing playback. With no path: the current file, from the cache. */
  async mediaInfo(path?: string): Promise<MediaInfo> {
    const { info } = this.#system.engine.context;
    if (path === undefined && info) return info;
    const wanted = path ?? this.path;
    if (wanted === null) throw new VideoError('wrong-state', 'No path is set; name a file');
    this.#system.call({ type: 'video.describe', path: wanted });
    const answer = await this.#system.next(
      (event) =>
        (event.type === 'videoOutput.described' || event.type === 'videoOutput.notDescribed') &&
        event.path === wanted,
    );
    if (answer?.type === 'videoOutput.described') return answer.info;
    throw answer?.type === 'videoOutput.notDescribed'
      ? new VideoError(answer.code, answer.message)
      : new VideoError('wrong-state', 'The player has been disposed of');
  }

  async #start(call: EngineCall): Promise<void> {
    this.#system.call(call);
    await this.#until(({ type }) => type === 'video.started');
  }

  async #seek(call: EngineCall): Promise<void> {
    this.#system.call(call);
    await this.#system.next(
      (event) =>
        event.type === 'videoOutput.landed' || event.type === 'video.started' || leavesFile(event),
    );
  }

  /** Waits for an event, or for the file in hand to be left. Throws if it was left by failing. */
  async #until(isAwaited: (event: PlayerBusEvent) => boolean): Promise<void> {
    const outcome = await this.#system.next(
      (event) => isAwaited(event) || event.type === 'video.failed' || leavesFile(event),
    );
    if (outcome?.type === 'video.failed') throw new VideoError(outcome.code, outcome.message);
  }
}
