import type { Observable } from 'rxjs';
import type { SnapshotFrom } from 'xstate';

import type { KernelEvent } from '../../../machines/kernel/events.js';
import { videoEngineMachine } from '../../../machines/video/engine.js';
import type { EngineCall, PlaylistCall, VideoEvent } from '../../../machines/video/events.js';
import { videoPlaylistMachine } from '../../../machines/video/playlist.js';
import type { VideoOutput } from '../../../machines/video/ports.js';
import { VideoError } from '../../../protocols/video/video-error.js';
import type { BridgeEvent } from '../../events.js';
import { ActorSystem } from '../../kernel/actor-system.js';
import type { Clock } from '../../kernel/clock.js';
import { Requests } from '../../kernel/requests.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

export type PlayerBusEvent = VideoEvent | KernelEvent;

/** The engine and the playlist, which the daemon and a standalone player share. */
export function playerSubsystem(hasVolume: boolean): Subsystem<BridgeEvent> {
  return {
    name: 'video',
    actors: [
      defineActor('videoEngine', videoEngineMachine, { hasVolume }),
      defineActor('videoPlaylist', videoPlaylistMachine),
    ],
    retained: [
      'video.status',
      'video.volume',
      'video.audioDevice',
      'video.blanking',
      'playlist.changed',
    ],
  };
}

/** The two machines in a system of their own. */
export class PlayerSystem {
  readonly events: Observable<PlayerBusEvent>;
  readonly #system: ActorSystem<VideoEvent>;
  readonly #requests: Requests<PlayerBusEvent>;
  /** Kept, so that a disposed player still answers questions. */
  readonly #actors;

  constructor(
    readonly clock: Clock,
    output: VideoOutput,
  ) {
    const system = (this.#system = new ActorSystem<VideoEvent>(clock));
    system.connect('videoOutput', output);
    system.add(playerSubsystem(output.hasVolume));
    this.#actors = {
      engine: system.snapshot('videoEngine', videoEngineMachine),
      playlist: system.snapshot('videoPlaylist', videoPlaylistMachine),
    };
    system.changes.subscribe((change) => {
      if (change.kind !== 'stepped') return;
      if (change.id === 'videoEngine') this.#actors.engine = change.snapshot;
      if (change.id === 'videoPlaylist') this.#actors.playlist = change.snapshot;
    });
    this.#requests = new Requests(system, (event) =>
      event.type === 'video.refused' ? event.requestId : undefined,
    );
    this.events = this.#requests.events;
  }

  get engine(): SnapshotFrom<typeof videoEngineMachine> {
    return this.#actors.engine;
  }

  get playlist(): SnapshotFrom<typeof videoPlaylistMachine> {
    return this.#actors.playlist;
  }

  /** Throws if a machine refuses the call. */
  call(call: EngineCall | PlaylistCall): void {
    if (this.#requests.isClosed)
      throw new VideoError('wrong-state', 'The player has been disposed of');
    const reply = this.#requests.tell((requestId) => {
      const request = { ...call, requestId };
      this.#system.send(request);
    });
    if (reply?.type === 'video.refused') throw new VideoError(reply.code, reply.message);
  }

  /** The next event that matches; undefined if the player is disposed of first. */
  next(matches: (event: PlayerBusEvent) => boolean): Promise<PlayerBusEvent | undefined> {
    return this.#requests.ask({ onReport: (event) => (matches(event) ? event : undefined) });
  }

  async dispose(): Promise<void> {
    this.#system.send({ type: 'video.close' });
    this.#requests.close();
    await this.#system.stop();
  }
}
