import { delay, map, merge, Subject } from 'rxjs';
import type { EventObject } from 'xstate';

import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { schedulerOn } from '../../actors/kernel/scheduler.js';
import { defineActor } from '../../actors/kernel/subsystem.js';
import type { OutputEvent } from '../../machines/video/events.js';

import { folderListing, type ScreenOutput, type VideoFolder } from '../../machines/video/ports.js';
import type { Library } from './library.js';
import { type ScreenInput, screenPosition, simVideoScreenMachine } from './screen.js';
import { testCard } from './test-card.js';

const SCREEN = 'videoScreen';
const DISK_MS = 20;

/** What someone in front of the simulated screen would see and hear. */
export function watchScreen(world: ActorSystem) {
  const snapshot = world.snapshot(SCREEN, simVideoScreenMachine);
  const { context } = snapshot;
  const { volume, muted, audioDevice } = context;
  const isShowing = snapshot.matches('showing');
  return {
    file: isShowing ? context.path : null,
    positionMs: isShowing ? screenPosition(context, world.clock.now()) : 0,
    durationMs: context.clip && 'info' in context.clip ? context.clip.info.durationMs : 0,
    playing: snapshot.matches({ showing: 'playing' }),
    hasPicture: isShowing && !context.blanked,
    volume,
    muted,
    audioDevice,
  };
}

/** The output port on a simulated screen, which it adds to the world. */
export function simulatedOutput(world: ActorSystem, library: Library): ScreenOutput {
  world.add({ name: 'video', actors: [defineActor(SCREEN, simVideoScreenMachine)] });
  const tell = (event: ScreenInput): void => world.sendTo(SCREEN, event);
  const toDescribe = new Subject<string>();
  const descriptions = toDescribe.pipe(
    delay(DISK_MS, schedulerOn(world.clock)),
    map((path): OutputEvent => {
      const clip = library.read(path);
      return 'info' in clip
        ? { type: 'videoOutput.described', path, info: clip.info }
        : { type: 'videoOutput.notDescribed', path, ...clip.problem };
    }),
  );
  const reports = world.bus.stream(
    'videoOutput.loaded',
    'videoOutput.landed',
    'videoOutput.progress',
    'videoOutput.ended',
    'videoOutput.failed',
  );
  return {
    hasVolume: true,
    events: merge(descriptions, reports.pipe(map((event: EventObject) => event as OutputEvent))),
    commands: {
      'videoOutput.load': (load) =>
        tell({ ...load, type: 'sim.video.load', clip: library.read(load.path) }),
      'videoOutput.setPause': tell,
      'videoOutput.seek': tell,
      'videoOutput.configure': tell,
      'videoOutput.unload': tell,
      'videoOutput.release': tell,
      'videoOutput.describe': ({ path }) => toDescribe.next(path),
    },
    picture() {
      const { file, hasPicture, positionMs, durationMs } = watchScreen(world);
      return Promise.resolve(
        file !== null && hasPicture ? testCard(file, positionMs, durationMs) : undefined,
      );
    },
    close: () => tell({ type: 'videoOutput.release' }),
  };
}

export function simulatedFolder({ clock }: ActorSystem, library: Library): VideoFolder {
  const requests = new Subject<void>();
  return {
    events: requests.pipe(
      delay(DISK_MS, schedulerOn(clock)),
      map(() => folderListing(library.list())),
    ),
    commands: { 'videoFolder.list': () => requests.next() },
    close: () => requests.complete(),
  };
}
