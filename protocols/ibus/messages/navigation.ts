import { type Codecs, opaque } from '../codec.js';
import { fromBcd, toBcd } from '../fields.js';

const GPS_TIME_PREFIX = 0x40;
const SET_SCALE = 0x10;
/** Metres by code. A map in miles takes the same codes for its nearest scales. */
const SCALES = new Map([
  [0x01, 100],
  [0x02, 200],
  [0x04, 500],
  [0x10, 1_000],
  [0x11, 2_000],
  [0x12, 5_000],
  [0x13, 10_000],
  [0x14, 20_000],
  [0x15, 50_000],
  [0x16, 100_000],
  [0x18, 200_000],
  [0x19, 500_000],
  [0x1a, 1_000_000],
]);

/** A date and time, as the car's clock has them. */
export interface CalendarTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
}

export type NavigationMessage =
  /** UTC as the receiver believes it: old ones are a multiple of 1024 weeks behind. */
  | ({ type: 'gpsTime' } & CalendarTime)
  /** The navigation computer takes it only from the speech module. */
  | { type: 'mapScale'; metres: number }
  /** Coordinates for the telephone's emergency call. Private. */
  | { type: 'position'; data: readonly number[] }
  /** Town or street, for the same. Private. */
  | { type: 'location'; data: readonly number[] }
  | { type: 'trafficRequest'; data: readonly number[] }
  /** RDS groups that the radio passes on for traffic messages (TMC). */
  | { type: 'trafficData'; data: readonly number[] };

export const navigationCodecs: Codecs<NavigationMessage> = {
  gpsTime: {
    command: 0x1f,
    size: 8,
    decode([, hour, minute, day, , month, century, year]) {
      const time = {
        year: fromBcd(century) * 100 + fromBcd(year),
        month: fromBcd(month),
        day: fromBcd(day),
        hour: fromBcd(hour),
        minute: fromBcd(minute),
      };
      return Object.values(time).some(Number.isNaN) ? undefined : time;
    },
    encode: ({ year, month, day, hour, minute }) => [
      GPS_TIME_PREFIX,
      ...[hour, minute, day, 0, month, Math.floor(year / 100), year % 100].map(toBcd),
    ],
  },
  mapScale: {
    command: 0xaa,
    size: 2,
    decode([action, code]) {
      const metres = action === SET_SCALE ? SCALES.get(code) : undefined;
      return metres === undefined ? undefined : { metres };
    },
    encode({ metres }) {
      const [code] = [...SCALES].find(([, scale]) => scale === metres) ?? [];
      if (code === undefined) throw new RangeError(`the map has no scale of ${metres} m`);
      return [SET_SCALE, code];
    },
  },
  position: opaque(0xa2),
  location: opaque(0xa4),
  trafficRequest: opaque(0xa7),
  trafficData: opaque(0xa8),
};
