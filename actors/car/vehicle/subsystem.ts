import {
  gpsClockMachine,
  indicatorsMachine,
  lightJobMachine,
  locksMachine,
  mapZoomMachine,
  mirrorsMachine,
  modulesMachine,
  monitorOffMachine,
  oilMachine,
  parkingDisplayMachine,
  parkingLampsMachine,
  parkingMachine,
  quietReverseMachine,
  vehicleStateMachine,
} from '../../../machines/car/vehicle/catalogue.js';
import type { VehicleEvent } from '../../../machines/car/vehicle/events.js';
import type { Config } from '../../config.js';
import type { BridgeEvent } from '../../events.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

const RETAINED: VehicleEvent['type'][] = [
  'vehicle.speed',
  'vehicle.drivetrain',
  'vehicle.temperature',
  'vehicle.oil',
  'vehicle.odometer',
  'vehicle.trip',
  'vehicle.coding',
  'vehicle.doors',
  'vehicle.lamps',
  'vehicle.key',
  'vehicle.remote',
  'vehicle.daylight',
  'vehicle.parking',
  'vehicle.time',
  'vehicle.modules',
];

export function vehicleSubsystem({ vehicle }: Config): Subsystem<BridgeEvent> {
  return {
    name: 'vehicle',
    actors: [
      defineActor('vehicleState', vehicleStateMachine),
      defineActor('parking', parkingMachine),
      defineActor('parkingDisplay', parkingDisplayMachine),
      defineActor('gpsClock', gpsClockMachine, { timeZone: vehicle.time_zone }),
      defineActor('quietReverse', quietReverseMachine),
      defineActor('modules', modulesMachine),
      defineActor('lightJob', lightJobMachine),
      defineActor('indicators', indicatorsMachine),
      defineActor('parkingLamps', parkingLampsMachine),
      defineActor('locks', locksMachine),
      defineActor('mirrors', mirrorsMachine),
      defineActor('oil', oilMachine),
      defineActor('monitorOff', monitorOffMachine),
      defineActor('mapZoom', mapZoomMachine),
    ],
    retained: RETAINED,
  };
}
