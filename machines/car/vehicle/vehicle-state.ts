import { assertEvent, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition } from '../radio/events.js';
import type { VehicleFact } from './events.js';
import { factOf, type Facts, factsAtRest, isSameFact, type Report } from './facts.js';
import { isIgnitionOn } from './ignition-on.js';

/** The bus is busiest just after the key is turned. */
const SETTLE_MS = 2_000;

const toCluster = { src: Address.CDC, dst: Address.IKE };

const CODING_REQUEST: IbusMessage = { type: 'codingRequest', ...toCluster };

/** For what is reported only when it changes. Each sender is one that asks the same in a car. */
const QUESTIONS: IbusMessage[] = [
  CODING_REQUEST,
  { type: 'sensorsRequest', ...toCluster },
  { type: 'odometerRequest', ...toCluster },
  { type: 'doorsRequest', src: Address.BMBT, dst: Address.GM },
  { type: 'lampsRequest', src: Address.BMBT, dst: Address.LCM },
  ...(['range', 'consumption1', 'averageSpeed'] as const).map((property): IbusMessage => ({
    type: 'computerRequest',
    src: Address.GT,
    dst: Address.IKE,
    property,
    action: 'value',
  })),
];

function factsIn(event: Report | Ignition, known: Facts): VehicleFact[] {
  if (event.type === 'car.ignition') return factsAtRest(known);
  const fact = factOf(event, known);
  return fact ? [fact] : [];
}

const learn = { actions: 'learn' } as const;

/** Turns the car's reports into retained facts. */
export const vehicleStateMachine = setup({
  types: {
    context: {} as { facts: Facts },
    events: {} as Report | Ignition,
    emitted: {} as VehicleFact | Send,
  },
  actions: {
    learn: enqueueActions(({ context: { facts }, event, enqueue }) => {
      for (const fact of factsIn(event, facts).filter(
        (each) => !isSameFact(facts[each.type], each),
      )) {
        enqueue.assign(({ context }) => ({ facts: { ...context.facts, [fact.type]: fact } }));
        enqueue.emit(fact);
      }
    }),
    ask: enqueueActions(({ enqueue }) => {
      for (const question of QUESTIONS) enqueue.emit(sendMessage(question, { priority: 'text' }));
    }),
    askCoding: emit(sendMessage(CODING_REQUEST, { priority: 'text' })),
  },
  guards: {
    isIgnitionOn,
    needsCoding: ({ context, event }) => {
      assertEvent(event, 'car.ignition');
      return event.position === 'accessory' && !context.facts['vehicle.coding'];
    },
  },
  delays: { settled: SETTLE_MS },
}).createMachine({
  id: 'vehicleState',
  context: { facts: {} },
  initial: 'switchedOff',
  on: {
    'ibus.speed': learn,
    'ibus.sensors': learn,
    'ibus.temperature': learn,
    'ibus.odometer': learn,
    'ibus.computerText': learn,
    'ibus.coding': learn,
    'ibus.doors': learn,
    'ibus.lamps': learn,
    'ibus.key': learn,
    'ibus.remote': learn,
    'ibus.lightSensor': learn,
    'ibus.gpsTime': learn,
    'car.ignition': [
      { guard: 'needsCoding', target: '.radioOnly', actions: 'learn' },
      { guard: not('isIgnitionOn'), target: '.switchedOff', actions: 'learn' },
    ],
  },
  states: {
    switchedOff: { on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'settling' } } },
    radioOnly: {
      description:
        'The menu can be used at position 1 too, and takes its language from the coding.',
      on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'settling' } },
      after: { settled: { target: 'switchedOff', actions: 'askCoding' } },
    },
    settling: { after: { settled: { target: 'listening', actions: 'ask' } } },
    listening: { description: 'It asks once a drive, and from then on only listens.' },
  },
});
