import type { PlaylistCall, PlayMode } from '../../../machines/video/events.js';
import { currentFile } from '../../../machines/video/playlist-context.js';
import { VideoError } from '../../../protocols/video/video-error.js';
import type { PlayerSystem } from './player-system.js';

/** A player's list of files. Pause, seek, stop and volume are the player's own calls. */
export class VideoPlaylist {
  readonly #system: PlayerSystem;

  constructor(system: PlayerSystem) {
    this.#system = system;
  }

  get files(): readonly string[] {
    return this.#system.playlist.context.files;
  }

  get count(): number {
    return this.files.length;
  }

  get index(): number | null {
    return this.#system.playlist.context.index;
  }

  get currentFile(): string | null {
    return currentFile(this.#system.playlist.context) ?? null;
  }

  get mode(): PlayMode {
    return this.#system.playlist.context.mode;
  }

  add(...paths: string[]): void {
    this.#system.call({ type: 'playlist.add', paths });
  }

  /** If it is playing, the next file takes its place; with none, playback stops. */
  remove(path: string): void {
    this.#system.call({ type: 'playlist.remove', path });
  }

  clear(): void {
    this.#system.call({ type: 'playlist.clear' });
  }

  setMode(mode: PlayMode): void {
    this.#system.call({ type: 'playlist.setMode', mode });
  }

  /** Resolves once this file, or the first after it that will play, has started. */
  playAt(index: number, startMs?: number): Promise<void> {
    return this.#play({ type: 'playlist.playAt', index, startMs });
  }

  next(): Promise<void> {
    return this.#play({ type: 'playlist.next' });
  }

  previous(): Promise<void> {
    return this.#play({ type: 'playlist.previous' });
  }

  async #play(call: PlaylistCall): Promise<void> {
    this.#system.call(call);
    let failure: VideoError | undefined;
    const outcome = await this.#system.next((event) => {
      if (event.type === 'video.failed') failure = new VideoError(event.code, event.message);
      return ['video.started', 'video.stop', 'video.close', 'playlist.ended'].includes(event.type);
    });
    if (failure && outcome?.type === 'playlist.ended') throw failure;
  }
}
