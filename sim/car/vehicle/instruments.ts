import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { Gear } from '../../../protocols/ibus/messages/cluster.js';
import type { ComputerProperty } from '../../../protocols/ibus/messages/computer.js';
import type { CalendarTime } from '../../../protocols/ibus/messages/navigation.js';
import type { SimIgnition } from '../events.js';
import type { Drive, Shift } from './events.js';

const SPEED_EVERY_MS = 2_000;
const TEMPERATURE_EVERY_MS = 10_000;
const IDLE_RPM = 700;
const WARM_C = 90;

const TRIP: Partial<Record<ComputerProperty | number, string>> = {
  range: '412 KM ',
  consumption1: ' 9.4 L/100',
  averageSpeed: '52.5 KM/H',
};

const route = { src: Address.IKE, dst: Address.GLO };

export interface InstrumentsContext {
  kmh: number;
  gear: Gear;
  km: number;
  coolantC: number;
  /** As it was last set. It does not run. */
  clock: Partial<CalendarTime>;
}

/** The half of the cluster that measures: speed, temperatures, gear, odometer, trip computer. */
export const simInstrumentsMachine = setup({
  types: {
    context: {} as InstrumentsContext,
    events: {} as
      | SimIgnition
      | Drive
      | Shift
      | Received<'sensorsRequest' | 'odometerRequest' | 'computerRequest' | 'setTime' | 'setDate'>,
    emitted: {} as Send,
  },
  actions: {
    note: assign(({ context: { clock }, event }) => {
      assertEvent(event, ['sim.drive', 'sim.shift', 'ibus.setTime', 'ibus.setDate']);
      if (event.type === 'sim.drive') return { kmh: event.kmh };
      if (event.type === 'sim.shift') return { gear: event.gear };
      if (event.type === 'ibus.setTime') {
        return { clock: { ...clock, hour: event.hour, minute: event.minute } };
      }
      return { clock: { ...clock, year: event.year, month: event.month, day: event.day } };
    }),
    stop: assign({ kmh: 0 }),
    travel: assign({ km: ({ context }) => context.km + (context.kmh * SPEED_EVERY_MS) / 3.6e6 }),
    warmUp: assign({ coolantC: ({ context }) => Math.min(context.coolantC + 3, WARM_C) }),
    sendSpeed: emit(({ context: { kmh } }) =>
      sendMessage({ type: 'speed', ...route, kmh, rpm: IDLE_RPM + kmh * 20 }),
    ),
    sendTemperature: emit(({ context: { coolantC } }) =>
      sendMessage({ type: 'temperature', ...route, outsideC: 14, coolantC }),
    ),
    sendOdometer: emit(({ context }) =>
      sendMessage({ type: 'odometer', ...route, km: Math.floor(context.km) }),
    ),
    sendSensors: emit(({ context: { gear } }) =>
      sendMessage({
        type: 'sensors',
        ...route,
        gear,
        handbrake: gear === 'park',
        engineRunning: true,
        warnings: [],
        auxiliary: [],
      }),
    ),
    sendTripValue: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'ibus.computerRequest');
      if (typeof event.property === 'number') return;
      const { property } = event;
      const text = TRIP[property] ?? '---';
      enqueue.emit(
        sendMessage({ type: 'computerText', src: Address.IKE, dst: Address.ANZV, property, text }),
      );
    }),
  },
  guards: {
    isRunning: ({ event }) => {
      assertEvent(event, 'sim.ignition');
      return event.position === 'on' || event.position === 'cranking';
    },
  },
  delays: { speed: SPEED_EVERY_MS, temperature: TEMPERATURE_EVERY_MS },
}).createMachine({
  id: 'simInstruments',
  context: { kmh: 0, gear: 'park', km: 187_420, coolantC: 30, clock: {} },
  initial: 'off',
  on: { 'sim.shift': { actions: 'note' } },
  states: {
    off: { entry: 'stop', on: { 'sim.ignition': { guard: 'isRunning', target: 'on' } } },
    on: {
      type: 'parallel',
      on: {
        'sim.ignition': { guard: not('isRunning'), target: 'off' },
        'sim.drive': { actions: ['note', 'sendSpeed'] },
        'sim.shift': { actions: ['note', 'sendSensors'] },
        'ibus.sensorsRequest': { actions: 'sendSensors' },
        'ibus.odometerRequest': { actions: 'sendOdometer' },
        'ibus.computerRequest': { actions: 'sendTripValue' },
        'ibus.setTime': { actions: 'note' },
        'ibus.setDate': { actions: 'note' },
      },
      states: {
        speedometer: {
          initial: 'measuring',
          states: {
            measuring: {
              after: {
                speed: { target: 'measuring', reenter: true, actions: ['travel', 'sendSpeed'] },
              },
            },
          },
        },
        thermometer: {
          initial: 'starting',
          states: {
            starting: { after: { speed: 'measuring' } },
            measuring: {
              entry: ['sendTemperature', 'warmUp'],
              after: { temperature: { target: 'measuring', reenter: true } },
            },
          },
        },
      },
    },
  },
});
