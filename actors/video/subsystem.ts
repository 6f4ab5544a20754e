import {
  videoBookmarksMachine,
  videoMenuMachine,
  videoMonitorMachine,
  videoSessionMachine,
} from '../../machines/video/catalogue.js';
import type { Config } from '../config.js';
import type { BridgeEvent } from '../events.js';
import { defineActor, type Subsystem } from '../kernel/subsystem.js';
import { playerSubsystem } from './client/player-system.js';

export function videoSubsystem({ video }: Config): Subsystem<BridgeEvent> {
  const player = playerSubsystem(true);
  return {
    ...player,
    actors: [
      ...player.actors,
      defineActor('videoMenu', videoMenuMachine),
      defineActor('videoSession', videoSessionMachine, { mode: video.play_mode }),
      defineActor('videoMonitor', videoMonitorMachine, {
        standard: video.standard,
        aspect: video.aspect,
        blankWhileMoving: video.blank_while_moving,
      }),
      defineActor('videoBookmarks', videoBookmarksMachine),
    ],
    retained: [
      ...(player.retained ?? []),
      'sound.claim',
      'screen.claim',
      { type: 'menu.page', key: 'page' },
    ],
  };
}
