import { assertEvent, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { VideoClaim } from '../../car/display/events.js';
import type { Ignition, Sound } from '../../car/radio/events.js';
import type { VehicleFact } from '../../car/vehicle/events.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { EngineSetting } from '../events.js';

export interface MonitorSettings {
  standard: 'pal' | 'ntsc';
  aspect: '16:9' | '4:3';
  blankWhileMoving: boolean;
}

interface Context extends MonitorSettings {
  /** Video has the sound: it is being watched, and no call interrupts it. */
  watching: boolean;
  moving: boolean;
  ignitionOn: boolean;
}

type InputEvent = Sound | Ignition | Extract<VehicleFact, { type: 'vehicle.speed' }>;

function factsIn(event: InputEvent): Partial<Context> {
  assertEvent(event, ['car.sound', 'car.ignition', 'vehicle.speed']);
  if (event.type === 'car.sound') return { watching: event.owner === 'video' };
  if (event.type === 'vehicle.speed') return { moving: event.moving };
  return { ignitionOn: event.position !== 'off' };
}

const mustBlank = ({ moving, blankWhileMoving }: Context): boolean => moving && blankWhileMoving;

/** What the video module says to the monitor. The car's own graphics are always 60 Hz. */
function switchTo(source: 'tv' | 'graphics', { standard, aspect }: Context): Send {
  const format = { standard: source === 'tv' ? standard : 'ntsc', aspect };
  return sendMessage(
    { type: 'monitorControl', src: Address.VM, dst: Address.BMBT, on: true, source, format },
    { replace: 'video.monitor' },
  );
}

/** Switches the board monitor to the picture and back, and keeps the picture from a driver. */
export const videoMonitorMachine = setup({
  types: {
    input: {} as MonitorSettings,
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as VideoClaim | Send | EngineSetting,
  },
  guards: {
    mayShow: ({ context }) => context.watching && context.ignitionOn && !mustBlank(context),
    mayTalk: ({ context }) => context.ignitionOn,
    changesMotion: ({ context, event }) => factsIn(event).moving !== context.moving,
  },
  actions: {
    note: assign(({ event }) => factsIn(event)),
    reportBlanking: emit(({ context }) => ({
      type: 'video.blanking' as const,
      blanked: mustBlank(context),
    })),
    claimScreen: emit((_, active: boolean) => ({
      type: 'screen.claim' as const,
      by: 'video' as const,
      active,
    })),
    showPicture: emit(({ context }) => switchTo('tv', context)),
    showGraphics: emit(({ context }) => switchTo('graphics', context)),
  },
}).createMachine({
  id: 'videoMonitor',
  context: ({ input }) => ({ ...input, watching: false, moving: false, ignitionOn: false }),
  entry: 'reportBlanking',
  initial: 'graphics',
  on: {
    'car.sound': { actions: 'note' },
    'car.ignition': { actions: 'note' },
    'vehicle.speed': { guard: 'changesMotion', actions: ['note', 'reportBlanking'] },
  },
  states: {
    graphics: {
      entry: { type: 'claimScreen', params: false },
      always: { guard: 'mayShow', target: 'picture' },
    },
    picture: {
      entry: [{ type: 'claimScreen', params: true }, 'showPicture'],
      always: { guard: not('mayShow'), target: 'handingBack' },
    },
    handingBack: {
      description: 'With the ignition off nothing may be sent, so this waits for the next start.',
      always: { guard: 'mayTalk', target: 'graphics', actions: 'showGraphics' },
    },
  },
});
