import type { Modules } from '../../../protocols/ibus/jobs/allow-list.js';
import type { Door, Lid, Locking, RemoteButton } from '../../../protocols/ibus/messages/body.js';
import type {
  ClusterKind,
  ClusterLanguage,
  ClusterWarning,
  Gear,
} from '../../../protocols/ibus/messages/cluster.js';
import type { ComputerProperty } from '../../../protocols/ibus/messages/computer.js';
import type { BumperDistances } from '../../../protocols/ibus/messages/diagnostics.js';
import type { Side } from '../../../protocols/ibus/jobs/light-jobs.js';
import type { BulbFault, Lamp, LightReason } from '../../../protocols/ibus/messages/lights.js';

/** What the car has said of itself. Each is retained, and sent only when it changes. */
export type VehicleFact =
  /** Zero once the ignition is off. Any speed above walking pace is `moving`. */
  | { type: 'vehicle.speed'; kmh: number; rpm: number; moving: boolean }
  | {
      type: 'vehicle.drivetrain';
      /** `none` once the ignition is off. A manual gearbox reports only that and `reverse`. */
      gear: Gear;
      handbrake: boolean;
      engineRunning: boolean;
      warnings: readonly ClusterWarning[];
    }
  | { type: 'vehicle.temperature'; outsideC: number; coolantC: number }
  /** Only with the `oil_temperature` setting. `null` while there is no reading. */
  | { type: 'vehicle.oil'; celsius: number | null }
  | { type: 'vehicle.odometer'; km: number }
  /** The on-board computer's values, as it words them: `14.3 L/100`. Unknown ones are absent. */
  | { type: 'vehicle.trip'; values: Partial<Record<ComputerProperty, string>> }
  | {
      type: 'vehicle.coding';
      cluster: ClusterKind | 'unknown';
      language: ClusterLanguage | 'unknown';
      fahrenheit: boolean;
      miles: boolean;
    }
  /** Each list holds what is open. */
  | {
      type: 'vehicle.doors';
      doors: readonly Door[];
      windows: readonly Door[];
      lids: readonly Lid[];
      locking: Locking;
    }
  | { type: 'vehicle.lamps'; on: readonly Lamp[]; faults: readonly BulbFault[] }
  | { type: 'vehicle.key'; present: boolean; number: number | null }
  /** The buttons of the remote key that are held. */
  | { type: 'vehicle.remote'; pressed: readonly RemoteButton[] }
  | {
      type: 'vehicle.daylight';
      lightsWanted: boolean;
      level: number;
      reasons: readonly LightReason[];
    }
  /** `nearestCm` is `null` while the way is clear or the sensors are off. */
  | {
      type: 'vehicle.parking';
      active: boolean;
      nearestCm: number | null;
      rear: BumperDistances;
      front: BumperDistances;
    }
  /** GPS time like `2026-01-31T14:30Z`: with the week roll-over put right, and as it came. */
  | { type: 'vehicle.time'; utc: string; reported: string };

export type Fact<Name extends string> = Extract<VehicleFact, { type: `vehicle.${Name}` }>;

/** Retained: what the allow-list needs to know. Nothing is identified until a comfort option is on. */
export interface ModulesFound {
  type: 'vehicle.modules';
  modules: Modules;
}

/** Requests to the one actor that runs jobs on the light module. */
export type LightRequest =
  { type: 'lights.indicate'; side: Side | null } | { type: 'lights.parkingLamps'; on: boolean };

export type VehicleEvent = VehicleFact | ModulesFound | LightRequest;
