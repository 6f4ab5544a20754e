/** The payload of the vehicle topic. What the car has not yet said is null. */
export interface VehicleReport {
  ignition: string | null;
  speed_kmh: number | null;
  rpm: number | null;
  gear: string | null;
  outside_c: number | null;
  coolant_c: number | null;
  odometer_km: number | null;
  locked: boolean | null;
  door_open: boolean | null;
  window_open: boolean | null;
}

/** The payload of the player topic. */
export interface PlayerReport {
  status: string;
  title: string | null;
  artist: string | null;
  album: string | null;
  phone: string | null;
}

export const UNKNOWN_VEHICLE: VehicleReport = {
  ignition: null,
  speed_kmh: null,
  rpm: null,
  gear: null,
  outside_c: null,
  coolant_c: null,
  odometer_km: null,
  locked: null,
  door_open: null,
  window_open: null,
};

export const SILENT_PLAYER: PlayerReport = {
  status: 'stopped',
  title: null,
  artist: null,
  album: null,
  phone: null,
};

/** All that MQTT can ever ask for. Nothing here reaches a lock, a lamp or the bus. */
export const MQTT_COMMANDS = ['play', 'pause', 'next', 'previous'] as const;
export type MqttCommandName = (typeof MQTT_COMMANDS)[number];
