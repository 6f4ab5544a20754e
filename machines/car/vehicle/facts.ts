import { Address } from '../../../protocols/ibus/address.js';
import { toInstant, undoRollOver } from '../../../protocols/ibus/gps-time.js';
import type { Received } from '../../ibus/events.js';
import type { Fact, VehicleFact } from './events.js';

/** A car that creeps at walking pace is parking, not driving. */
const WALKING_PACE_KMH = 6;

export type Report = Received<
  | 'speed'
  | 'sensors'
  | 'temperature'
  | 'odometer'
  | 'computerText'
  | 'coding'
  | 'doors'
  | 'lamps'
  | 'key'
  | 'remote'
  | 'lightSensor'
  | 'gpsTime'
>;

export type Facts = { [Each in VehicleFact as Each['type']]?: Each };

function speedFact(kmh: number, rpm: number): Fact<'speed'> {
  return { type: 'vehicle.speed', kmh, rpm, moving: kmh > WALKING_PACE_KMH };
}

function tripFact({ property, text }: Received<'computerText'>, known: Facts): Fact<'trip'> {
  const { [property]: _old, ...values } = known['vehicle.trip']?.values ?? {};
  const value = text
    .replace(/\p{Cc}/gu, '')
    .replace('\xa8', '°')
    .trim();
  // The computer writes dashes for what it does not know: `--.- L/100`.
  if (value === '' || value.includes('--')) return { type: 'vehicle.trip', values };
  return { type: 'vehicle.trip', values: { ...known['vehicle.trip']?.values, [property]: value } };
}

function timeFact(report: Received<'gpsTime'>): Fact<'time'> | undefined {
  const reported = toInstant(report);
  const toMinute = (date: Date): string => `${date.toISOString().slice(0, 16)}Z`;
  return (
    reported && {
      type: 'vehicle.time',
      utc: toMinute(undoRollOver(reported)),
      reported: toMinute(reported),
    }
  );
}

/** What a report says of the car, if anything. */
export function factOf(report: Report, known: Facts): VehicleFact | undefined {
  switch (report.type) {
    case 'ibus.speed':
      return speedFact(report.kmh, report.rpm);
    case 'ibus.sensors': {
      const { handbrake, engineRunning, warnings } = report;
      const gear = typeof report.gear === 'string' ? report.gear : 'none';
      return { type: 'vehicle.drivetrain', gear, handbrake, engineRunning, warnings };
    }
    case 'ibus.temperature':
      return { type: 'vehicle.temperature', outsideC: report.outsideC, coolantC: report.coolantC };
    case 'ibus.odometer':
      return { type: 'vehicle.odometer', km: report.km };
    case 'ibus.computerText':
      return tripFact(report, known);
    case 'ibus.coding':
      // The graphics stage sends the same message to ask for a change.
      if (report.src !== Address.IKE) return undefined;
      return {
        type: 'vehicle.coding',
        cluster: typeof report.cluster === 'string' ? report.cluster : 'unknown',
        language: typeof report.language === 'string' ? report.language : 'unknown',
        fahrenheit: report.units.includes('fahrenheit'),
        miles: report.units.includes('miles'),
      };
    case 'ibus.doors': {
      const { doors, windows, lids, locking } = report;
      return { type: 'vehicle.doors', doors, windows, lids, locking };
    }
    case 'ibus.lamps':
      return { type: 'vehicle.lamps', on: report.on, faults: report.faults };
    case 'ibus.key':
      return { type: 'vehicle.key', present: report.valid, number: report.number };
    case 'ibus.remote':
      return { type: 'vehicle.remote', pressed: report.buttons };
    case 'ibus.lightSensor': {
      const { lightsWanted, level, reasons } = report;
      return { type: 'vehicle.daylight', lightsWanted, level, reasons };
    }
    case 'ibus.gpsTime':
      return timeFact(report);
  }
}

/** The cluster says no more once the ignition is off, whatever its last speed and gear were. */
export function factsAtRest(known: Facts): VehicleFact[] {
  const drivetrain = known['vehicle.drivetrain'];
  return drivetrain
    ? [speedFact(0, 0), { ...drivetrain, gear: 'none', engineRunning: false }]
    : [speedFact(0, 0)];
}

/** Facts are small, and their keys always come in one order. */
export function isSameFact(first: VehicleFact | undefined, second: VehicleFact): boolean {
  return JSON.stringify(first) === JSON.stringify(second);
}
