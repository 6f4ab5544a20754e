import { type Codecs, opaque } from '../codec.js';
import { fromBcd, toBcd } from '../fields.js';

const GPS_TIME_PREFIX = 0x40;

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
  position: opaque(0xa2),
  location: opaque(0xa4),
  trafficRequest: opaque(0xa7),
  trafficData: opaque(0xa8),
};
