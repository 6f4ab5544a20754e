import { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { VideoPlayer } from '../../actors/video/client/video-player.js';
import type { Stage } from '../stage.js';
import { Library, SAMPLE_FILES, type SimulatedFiles } from './library.js';
import { simulatedFolder, simulatedOutput, watchScreen } from './simulated-output.js';

/** A folder of videos and a screen to play them on. */
export function simulateVideo({ world, bridge }: Stage) {
  const library = new Library(SAMPLE_FILES);
  const output = simulatedOutput(world, library);
  bridge.connect('videoOutput', output);
  bridge.connect('videoFolder', simulatedFolder(world, library));
  return {
    /** What is seen and heard now. */
    get screen() {
      return watchScreen(world);
    },
    picture: () => output.picture(),
    /** Replaces the folder's files. The menu shows them when it next reads the folder. */
    setFiles: (files: SimulatedFiles) => library.fill(files),
    /** As if mpv were killed. */
    killPlayer: () => world.send({ type: 'sim.video.kill' }),
  };
}

/**
 * A player that needs no program and no file, for tests on a `VirtualClock`.
 *
 * @example
 * const player = createSimulatedPlayer(clock, { 'holiday.mp4': 90_000 });
 * player.open();
 * await clock.advanceUntil(player.playFile('holiday.mp4'));
 */
export function createSimulatedPlayer(clock: Clock, files = SAMPLE_FILES): VideoPlayer {
  return new VideoPlayer(clock, simulatedOutput(new ActorSystem(clock), new Library(files)));
}
