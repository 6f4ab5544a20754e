import type { Side } from '../../../protocols/ibus/jobs/light-jobs.js';
import type { Door } from '../../../protocols/ibus/messages/body.js';
import type { Gear } from '../../../protocols/ibus/messages/cluster.js';

export interface Drive {
  type: 'sim.drive';
  /** @minimum 0 @maximum 300 */
  kmh: number;
}

export interface Shift {
  type: 'sim.shift';
  gear: Gear;
}

export interface MoveDoor {
  type: 'sim.door';
  door: Door;
  open: boolean;
}

/** A press of a button on the car's key. */
export interface PressRemote {
  type: 'sim.remote';
  button: 'lock' | 'unlock';
}

/** The central locking button, inside the car. */
export interface PressLockButton {
  type: 'sim.lockButton';
}

/** A touch springs back at once. Otherwise the stalk stays, until it is moved to `null`. */
export interface MoveStalk {
  type: 'sim.stalk';
  side: Side | null;
  touch?: boolean;
}

export interface SwitchHeadlamps {
  type: 'sim.headlamps';
  on: boolean;
}

export interface TurnDimmer {
  type: 'sim.dimmer';
  /** @integer @minimum 0 @maximum 255 */
  level: number;
}

export interface FailBulb {
  type: 'sim.failBulb';
  side: Side | null;
}

/** Something behind the car or in front of it, or `null` for a clear way. */
export interface PlaceObstacle {
  type: 'sim.obstacle';
  /** @integer @minimum 0 @maximum 254 */
  cm: number | null;
  inFront?: boolean;
}

/** `null` is a sensor that gives no reading. */
export interface HeatOil {
  type: 'sim.oil';
  /** @minimum -40 @maximum 170 */
  celsius: number | null;
}

export type VehicleAction =
  | Drive
  | Shift
  | MoveDoor
  | PressRemote
  | PressLockButton
  | MoveStalk
  | SwitchHeadlamps
  | TurnDimmer
  | FailBulb
  | HeatOil
  | PlaceObstacle;
