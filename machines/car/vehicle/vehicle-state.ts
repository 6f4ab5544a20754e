import { enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition } from '../radio/events.js';
import type { Fact, VehicleFact } from './events.js';
import { factOf, type Facts, factsAtRest, isSameFact, type Report } from './facts.js';
import { isIgnitionOn } from './ignition-on.js';

/** The bus is busiest just after the key is turned. */
const SETTLE_MS = 2_000;

const toCluster = { src: Address.CDC, dst: Address.IKE };

/** For what is reported only when it changes. Each sender is one that asks the same in a car. */
const QUESTIONS: IbusMessage[] = [
  { type: 'codingRequest', ...toCluster },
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

type InputEvent = Report | Ignition | Fact<'trip' | 'drivetrain'>;

function factsIn(event: InputEvent, known: Facts): VehicleFact[] {
  if (event.type === 'vehicle.trip' || event.type === 'vehicle.drivetrain') return [event];
  if (event.type === 'car.ignition') return factsAtRest(known);
  const fact = factOf(event, known);
  return fact ? [fact] : [];
}

const learn = { actions: 'learn' } as const;

/** Turns the car's reports into retained facts. */
export const vehicleStateMachine = setup({
  types: {
    context: {} as { facts: Facts },
    events: {} as InputEvent,
    emitted: {} as VehicleFact | Send,
  },
  actions: {
    learn: enqueueActions(({ context: { facts }, event, enqueue }) => {
      for (const fact of factsIn(event, facts).filter(
        (each) => !isSameFact(facts[each.type], each),
      )) {
        enqueue.assign(({ context }) => ({ facts: { ...context.facts, [fact.type]: fact } }));
        if (fact !== event) enqueue.emit(fact);
      }
    }),
    ask: enqueueActions(({ enqueue }) => {
      for (const question of QUESTIONS) enqueue.emit(sendMessage(question, { priority: 'text' }));
    }),
  },
  guards: { isIgnitionOn },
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
    // Its own facts, after a restart: those that later ones are made from.
    'vehicle.trip': learn,
    'vehicle.drivetrain': learn,
    'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff', actions: 'learn' },
  },
  states: {
    switchedOff: { on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'settling' } } },
    settling: { after: { settled: { target: 'listening', actions: 'ask' } } },
    listening: { description: 'It asks once a drive, and from then on only listens.' },
  },
});
