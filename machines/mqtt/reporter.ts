import { assign, enqueueActions, setup } from 'xstate';

import { discoveryMessages } from '../../protocols/mqtt/home-assistant.js';
import {
  type MqttCommandName,
  type PlayerReport,
  SILENT_PLAYER,
  UNKNOWN_VEHICLE,
  type VehicleReport,
} from '../../protocols/mqtt/reports.js';
import { type MqttMessage, ONLINE, topicsUnder } from '../../protocols/mqtt/topics.js';
import type { CurrentPhone, MusicFact } from '../bluetooth/events.js';
import type { Ignition } from '../car/radio/events.js';
import type { VehicleFact } from '../car/vehicle/events.js';
import type { Publish } from './events.js';

/** Changes within this time go out together. */
const GATHER_MS = 500;

type Fact =
  | Ignition
  | CurrentPhone
  | Extract<MusicFact, { type: 'music.status' | 'music.track' }>
  | Extract<
      VehicleFact,
      { type: `vehicle.${'speed' | 'drivetrain' | 'temperature' | 'odometer' | 'doors'}` }
    >;

interface ReporterInput {
  prefix: string;
  /** Null for no Home Assistant discovery. */
  discoveryPrefix: string | null;
  commands: MqttCommandName[];
}

interface ReporterContext extends ReporterInput {
  vehicle: VehicleReport;
  player: PlayerReport;
  /** The reports that have changed since they were published. */
  unsent: ('vehicle' | 'player')[];
}

function noted(context: ReporterContext, fact: Fact): Partial<ReporterContext> {
  const change = <Report extends 'vehicle' | 'player'>(
    report: Report,
    fields: Partial<ReporterContext[Report]>,
  ) => ({
    [report]: { ...context[report], ...fields },
    unsent: [...new Set([...context.unsent, report])],
  });
  switch (fact.type) {
    case 'car.ignition':
      return change('vehicle', { ignition: fact.position });
    case 'vehicle.speed':
      return change('vehicle', { speed_kmh: fact.kmh, rpm: fact.rpm });
    case 'vehicle.drivetrain':
      return change('vehicle', { gear: fact.gear });
    case 'vehicle.temperature':
      return change('vehicle', { outside_c: fact.outsideC, coolant_c: fact.coolantC });
    case 'vehicle.odometer':
      return change('vehicle', { odometer_km: fact.km });
    case 'vehicle.doors':
      return change('vehicle', {
        locked: fact.locking === 'unknown' ? null : fact.locking !== 'unlocked',
        door_open: fact.doors.length > 0,
        window_open: fact.windows.length > 0,
      });
    case 'bluetooth.phone':
      return change('player', { phone: fact.phone?.name ?? null });
    case 'music.status':
      return change('player', { status: fact.status });
    case 'music.track': {
      const { title = '', artist = '', album = '' } = fact.track ?? {};
      return change('player', {
        title: title || null,
        artist: artist || null,
        album: album || null,
      });
    }
  }
}

function reports(context: ReporterContext, names: ReporterContext['unsent']): MqttMessage[] {
  const topics = topicsUnder(context.prefix);
  return names.map((name) => ({
    topic: topics[name],
    payload: JSON.stringify(context[name]),
    retain: true,
  }));
}

/** All that a broker needs to know, since it may have lost it while we were away. */
function introduction(context: ReporterContext): MqttMessage[] {
  const { discoveryPrefix, prefix, commands } = context;
  return [
    ...(discoveryPrefix === null ? [] : discoveryMessages(discoveryPrefix, prefix, commands)),
    ...reports(context, ['vehicle', 'player']),
    { topic: topicsUnder(prefix).availability, payload: ONLINE, retain: true },
  ];
}

/** Turns the facts of the car and the player into two retained reports. */
export const mqttReporterMachine = setup({
  types: {
    input: {} as ReporterInput,
    context: {} as ReporterContext,
    events: {} as Fact | { type: 'mqtt.opened' },
    emitted: {} as Publish,
  },
  actions: {
    note: assign(({ context, event }) =>
      event.type === 'mqtt.opened' ? {} : noted(context, event),
    ),
    publishChanges: enqueueActions(({ context, enqueue }) => {
      for (const message of reports(context, context.unsent))
        enqueue.emit({ type: 'mqtt.publish', ...message });
      enqueue.assign({ unsent: [] });
    }),
    introduce: enqueueActions(({ context, enqueue }) => {
      for (const message of introduction(context))
        enqueue.emit({ type: 'mqtt.publish', ...message });
    }),
  },
  guards: { hasUnsent: ({ context }) => context.unsent.length > 0 },
  delays: { gather: GATHER_MS },
}).createMachine({
  id: 'mqttReporter',
  context: ({ input }) => ({
    ...input,
    vehicle: UNKNOWN_VEHICLE,
    player: SILENT_PLAYER,
    unsent: [],
  }),
  initial: 'published',
  on: {
    'mqtt.opened': { actions: 'introduce' },
    'car.ignition': { actions: 'note' },
    'vehicle.speed': { actions: 'note' },
    'vehicle.drivetrain': { actions: 'note' },
    'vehicle.temperature': { actions: 'note' },
    'vehicle.odometer': { actions: 'note' },
    'vehicle.doors': { actions: 'note' },
    'bluetooth.phone': { actions: 'note' },
    'music.status': { actions: 'note' },
    'music.track': { actions: 'note' },
  },
  states: {
    published: { always: { guard: 'hasUnsent', target: 'gathering' } },
    gathering: { after: { gather: { target: 'published', actions: 'publishChanges' } } },
  },
});
