import { assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../../protocols/ibus/address.js';
import { type Send, sendMessage } from '../../../ibus/events.js';
import type { Displays, Settings } from '../../display/events.js';
import type { Ignition } from '../../radio/events.js';
import type { Fact } from '../events.js';
import { isIgnitionOn } from '../ignition-on.js';

const SCALES = [
  { upToKmh: 10, metres: 100 },
  { upToKmh: 60, metres: 200 },
  { upToKmh: 90, metres: 500 },
  { upToKmh: 120, metres: 1_000 },
  { upToKmh: 150, metres: 2_000 },
];
const WIDEST_METRES = 5_000;
/** The map zooms in only this far below the speed at which it zoomed out. */
const HYSTERESIS_KMH = 4;
/** A navigation computer takes seconds to draw its map again. */
const BETWEEN_ZOOMS_MS = 10_000;

interface Context {
  /** 0 is off. */
  closestMetres: number;
  fitted: boolean;
  kmh: number | null;
  /** The last that the bridge chose. The driver's own choice stands until this one changes. */
  metres: number | null;
}

function scaleFor({ closestMetres, fitted, kmh, metres }: Context): number | null {
  if (!closestMetres || !fitted || kmh === null) return null;
  const at = (speed: number): number =>
    Math.max(
      closestMetres,
      SCALES.find(({ upToKmh }) => speed <= upToKmh)?.metres ?? WIDEST_METRES,
    );
  return Math.min(Math.max(metres ?? 0, at(kmh)), at(kmh + HYSTERESIS_KMH));
}

/** Zooms the navigation's map out as the car gets faster, and in as it slows. */
export const mapZoomMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Ignition | Settings | Displays | Fact<'speed'>,
    emitted: {} as Send,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['car.settings', 'car.displays', 'vehicle.speed']);
      if (event.type === 'car.settings') return { closestMetres: event.settings.map_zoom };
      if (event.type === 'vehicle.speed') return { kmh: event.kmh };
      return { fitted: event.kind === 'monitor' && !event.videoModuleOnly };
    }),
    forgetScale: assign({ metres: null }),
    zoom: enqueueActions(({ context, enqueue }) => {
      const metres = scaleFor(context);
      enqueue.assign({ metres });
      if (metres === null) return;
      const route = { src: Address.SES, dst: Address.NAV };
      enqueue.emit(sendMessage({ type: 'mapScale', ...route, metres }, { replace: 'mapScale' }));
    }),
  },
  guards: { isIgnitionOn, isOutdated: ({ context }) => scaleFor(context) !== context.metres },
  delays: { betweenZooms: BETWEEN_ZOOMS_MS },
}).createMachine({
  id: 'mapZoom',
  context: { closestMetres: 0, fitted: false, kmh: null, metres: null },
  initial: 'switchedOff',
  on: {
    'car.settings': { actions: 'note' },
    'car.displays': { actions: 'note' },
    'vehicle.speed': { actions: 'note' },
    'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff' },
  },
  states: {
    switchedOff: {
      entry: 'forgetScale',
      on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'drawing' } },
    },
    drawing: { after: { betweenZooms: 'ready' } },
    ready: { always: { guard: 'isOutdated', target: 'drawing', actions: 'zoom' } },
  },
});
