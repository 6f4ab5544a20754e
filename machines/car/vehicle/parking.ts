import { assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { BumperDistances } from '../../../protocols/ibus/messages/diagnostics.js';
import type { Received, Send } from '../../ibus/events.js';
import type { Ignition, Rivals } from '../radio/events.js';
import type { Fact } from './events.js';
import { isSameFact } from './facts.js';
import { isIgnitionOn } from './ignition-on.js';
import { sendJob } from './jobs.js';

const POLL_EVERY_MS = 750;
/** After this many polls that find no active sensors, they are off or not fitted. */
const FRUITLESS_POLLS = 3;

const CLEAR: BumperDistances = { left: null, centreLeft: null, centreRight: null, right: null };
const OFF: Fact<'parking'> = {
  type: 'vehicle.parking',
  active: false,
  nearestCm: null,
  rear: CLEAR,
  front: CLEAR,
};

function parkingFact({ rear, front }: Received<'parkingDistances'>): Fact<'parking'> {
  const distances = [rear, front]
    .flatMap(({ left, centreLeft, centreRight, right }) => [left, centreLeft, centreRight, right])
    .filter((cm) => cm !== null);
  const nearestCm = distances.length > 0 ? Math.min(...distances) : null;
  return { type: 'vehicle.parking', active: true, nearestCm, rear, front };
}

/** The parking sensors tell their distances only when asked, so ask while they are active. */
export const parkingMachine = setup({
  types: {
    // Nothing is `published` at first, so that the first report replaces any stale one.
    context: {} as { published?: Fact<'parking'>; fruitlessPolls: number; hasTester: boolean },
    events: {} as
      | Ignition
      | Rivals
      | Fact<'drivetrain'>
      | Received<'parkingDistances' | 'gong' | 'lampsRequest'>,
    emitted: {} as Fact<'parking'> | Send,
  },
  actions: {
    noteRivals: assign(({ event }) => {
      assertEvent(event, 'car.rivals');
      return { hasTester: event.rivals.includes('diagnostics') };
    }),
    // A workshop tester would take the replies for its own.
    poll: enqueueActions(({ context, enqueue }) => {
      if (!context.hasTester)
        enqueue.emit(sendJob(Address.PDC, 'readStatus', [], { replace: 'parking' }));
    }),
    publish: enqueueActions(({ context, event, enqueue }) => {
      const fact =
        event.type === 'ibus.parkingDistances' && event.active ? parkingFact(event) : OFF;
      if (isSameFact(context.published, fact)) return;
      enqueue.assign({ published: fact });
      enqueue.emit(fact);
    }),
    countPoll: assign({ fruitlessPolls: ({ context }) => context.fruitlessPolls + 1 }),
    resetPolls: assign({ fruitlessPolls: 0 }),
  },
  guards: {
    isIgnitionOn,
    isReverse: ({ event }) => {
      assertEvent(event, 'vehicle.drivetrain');
      return event.gear === 'reverse';
    },
    isActive: ({ event }) => {
      assertEvent(event, 'ibus.parkingDistances');
      return event.active;
    },
    isFromSensors: ({ event }) => {
      assertEvent(event, ['ibus.gong', 'ibus.lampsRequest']);
      return event.src === Address.PDC;
    },
    isSilent: ({ context }) => context.fruitlessPolls >= FRUITLESS_POLLS,
  },
  delays: { poll: POLL_EVERY_MS },
}).createMachine({
  id: 'parking',
  context: { fruitlessPolls: 0, hasTester: false },
  initial: 'switchedOff',
  on: {
    'car.rivals': { actions: 'noteRivals' },
    'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff', actions: 'publish' },
  },
  states: {
    switchedOff: {
      on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'idle', actions: 'publish' } },
    },
    idle: {
      description: 'Switched on by their button, the sensors sound a gong or ask for the lamps.',
      entry: 'resetPolls',
      on: {
        'vehicle.drivetrain': { guard: 'isReverse', target: 'polling' },
        'ibus.gong': { guard: 'isFromSensors', target: 'polling' },
        'ibus.lampsRequest': { guard: 'isFromSensors', target: 'polling' },
        'ibus.parkingDistances': { guard: 'isActive', target: 'polling', actions: 'publish' },
      },
    },
    polling: {
      entry: ['poll', 'countPoll'],
      after: {
        poll: [
          { guard: 'isSilent', target: 'idle', actions: 'publish' },
          { target: 'polling', reenter: true },
        ],
      },
      on: {
        'ibus.parkingDistances': [
          { guard: 'isActive', actions: ['publish', 'resetPolls'] },
          { actions: 'publish' },
        ],
      },
    },
  },
});
