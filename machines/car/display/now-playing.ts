import { assign, emit, setup } from 'xstate';

import type {
  CurrentPhone,
  MusicFact,
  PairingReport,
  PairingWindow,
} from '../../bluetooth/events.js';
import type { VehicleFact } from '../vehicle/events.js';
import type { Banner, NowPlaying, NowPlayingView, Settings } from './events.js';
import { type Facts, isSame, onEach } from './facts.js';
import { type Words, WORDS } from './words.js';

const KM_PER_MILE = 1.609344;

const FACT_TYPES = [
  'car.settings',
  'display.banner',
  'bluetooth.phone',
  'pairing.window',
  'pairing.progress',
  'music.track',
  'music.status',
  'vehicle.speed',
  'vehicle.temperature',
  'vehicle.oil',
  'vehicle.trip',
  'vehicle.coding',
] as const;

export type NowPlayingFact = Extract<
  Settings | Banner | CurrentPhone | PairingWindow | PairingReport | MusicFact | VehicleFact,
  { type: (typeof FACT_TYPES)[number] }
>;

function musicIn(facts: Facts<NowPlayingFact>, words: Words) {
  const phone = facts['bluetooth.phone']?.phone;
  const passkey = facts['pairing.progress']?.request?.passkey;
  const notice = passkey ? `${words.code} ${passkey}` : facts['display.banner']?.standing;
  const track = notice ? undefined : facts['music.track']?.track;
  const noPhone = facts['pairing.window']?.open ? words.pairing : words.noPhone;
  const hasBluetooth = 'bluetooth.phone' in facts || 'pairing.window' in facts;
  const standIn = phone?.name ?? (hasBluetooth ? noPhone : '');
  return {
    title: notice ?? (track?.title.trim() || standIn),
    ...(notice && { isNotice: true as const }),
    artist: track?.artist ?? '',
    album: track?.album ?? '',
    trackNumber: track?.number ?? null,
    phone: phone?.name ?? '',
    playing: facts['music.status']?.status === 'playing',
  };
}

/** In the units that the cluster is coded for. */
function tripIn(facts: Facts<NowPlayingFact>, words: Words) {
  const { miles = false, fahrenheit = false } = facts['vehicle.coding'] ?? {};
  const kmh = facts['vehicle.speed']?.kmh;
  const { outsideC, coolantC } = facts['vehicle.temperature'] ?? {};
  const { consumption1, range, averageSpeed } = facts['vehicle.trip']?.values ?? {};
  const speed = (value: number): string =>
    miles ? `${Math.round(value / KM_PER_MILE)} mph` : `${value} km/h`;
  const degrees = (celsius: number): string =>
    fahrenheit ? `${Math.round(celsius * 1.8 + 32)}F` : `${celsius}C`;
  const oilC = facts['vehicle.oil']?.celsius ?? null;
  const average = averageSpeed && `${words.average} ${averageSpeed}`;
  const coolant = coolantC !== undefined && `${words.coolant} ${degrees(coolantC)}`;
  return {
    speed: kmh === undefined ? '' : speed(kmh),
    outside: outsideC === undefined ? '' : degrees(outsideC),
    trip: [
      consumption1,
      range && `${words.range} ${range}`,
      // A monitor shows four of these, and whoever asked for the oil wants to see it.
      ...(oilC === null ? [average, coolant] : [coolant, `${words.oil} ${degrees(oilC)}`, average]),
    ].filter((line): line is string => !!line),
  };
}

function viewOf(facts: Facts<NowPlayingFact>): NowPlayingView {
  const words = WORDS[facts['car.settings']?.settings.language ?? 'en'];
  return { ...musicIn(facts, words), ...tripIn(facts, words) };
}

/** Puts the track, the phone and the trip into words, for every display alike. */
export const nowPlayingTextMachine = setup({
  types: {
    context: {} as { facts: Facts<NowPlayingFact>; view: NowPlayingView },
    events: {} as NowPlayingFact,
    emitted: {} as NowPlaying,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    compose: assign({ view: ({ context }) => viewOf(context.facts) }),
    report: emit(({ context }) => ({ type: 'menu.nowPlaying' as const, view: context.view })),
  },
  guards: { isStale: ({ context }) => !isSame(context.view, viewOf(context.facts)) },
  delays: { gathering: 20 },
}).createMachine({
  id: 'nowPlayingText',
  context: { facts: {}, view: viewOf({}) },
  initial: 'current',
  on: onEach(FACT_TYPES, { actions: 'note' }),
  states: {
    current: { always: { guard: 'isStale', target: 'gathering' } },
    gathering: {
      description: 'Facts change in bursts, which should be drawn once.',
      after: { gathering: { target: 'current', actions: ['compose', 'report'] } },
    },
  },
});
