import { enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition } from '../radio/events.js';
import type { Fact, VehicleFact } from './events.js';
import { factOf, type Facts, isSameFact, type Report, speedFact } from './facts.js';
import { isIgnitionOn } from './ignition-on.js';

/** Most modules report by themselves within this time of the key being turned. */
const SETTLE_MS = 2_000;

const toCluster = { src: Address.CDC, dst: Address.IKE };

/** For what is reported only when it changes. The senders are ones that ask the same in a car. */
const QUESTIONS: [VehicleFact['type'], IbusMessage][] = [
  ['vehicle.coding', { type: 'codingRequest', ...toCluster }],
  ['vehicle.drivetrain', { type: 'sensorsRequest', ...toCluster }],
  ['vehicle.odometer', { type: 'odometerRequest', ...toCluster }],
  ['vehicle.doors', { type: 'doorsRequest', src: Address.BMBT, dst: Address.GM }],
  ['vehicle.lamps', { type: 'lampsRequest', src: Address.BMBT, dst: Address.LCM }],
  ...(['range', 'consumption1', 'averageSpeed'] as const).map(
    (property): [VehicleFact['type'], IbusMessage] => [
      'vehicle.trip',
      { type: 'computerRequest', src: Address.GT, dst: Address.IKE, property, action: 'value' },
    ],
  ),
];

const learn = { actions: 'learn' } as const;

/** Turns the car's reports into retained facts. */
export const vehicleStateMachine = setup({
  types: {
    context: {} as { facts: Facts },
    events: {} as Report | Ignition | Fact<'trip'>,
    emitted: {} as VehicleFact | Send,
  },
  actions: {
    learn: enqueueActions(({ context: { facts }, event, enqueue }) => {
      if (event.type === 'vehicle.trip')
        return enqueue.assign({ facts: { ...facts, [event.type]: event } });
      // The cluster says nothing more once the ignition is off, whatever the last speed was.
      const fact = event.type === 'car.ignition' ? speedFact(0, 0) : factOf(event, facts);
      if (!fact || isSameFact(facts[fact.type], fact)) return;
      enqueue.assign({ facts: { ...facts, [fact.type]: fact } });
      enqueue.emit(fact);
    }),
    askForTheRest: enqueueActions(({ context, enqueue }) => {
      for (const [fact, question] of QUESTIONS) {
        if (!context.facts[fact]) enqueue.emit(sendMessage(question, { priority: 'text' }));
      }
    }),
  },
  guards: { isIgnitionOn: ({ event }) => isIgnitionOn(event) },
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
    // Its own fact, after a restart: the values came one by one, and would be lost.
    'vehicle.trip': learn,
    'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff', actions: 'learn' },
  },
  states: {
    switchedOff: { on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'settling' } } },
    settling: { after: { settled: { target: 'listening', actions: 'askForTheRest' } } },
    listening: { description: 'It asks once a drive, and from then on only listens.' },
  },
});
