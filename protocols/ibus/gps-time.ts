import type { CalendarTime } from './messages/navigation.js';

const ERA_MS = 1024 * 7 * 24 * 3600 * 1000;
/** The GPS week number last wrapped here. Receivers of these cars then fell back to August 1999. */
const LAST_ROLL_OVER = Date.UTC(2019, 3, 7);
const FIRST_GPS_YEAR = 1980;

/** `undefined` for a date that does not exist, as a receiver sends before its first fix. */
export function toInstant({ year, month, day, hour, minute }: CalendarTime): Date | undefined {
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute));
  const exists = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60;
  return exists && year >= FIRST_GPS_YEAR && year < 2100 ? date : undefined;
}

/** Right until the next roll-over, in November 2038. A receiver that is right is left alone. */
export function undoRollOver(reported: Date): Date {
  const eras = Math.max(Math.ceil((LAST_ROLL_OVER - reported.getTime()) / ERA_MS), 0);
  return new Date(reported.getTime() + eras * ERA_MS);
}

/** What a clock shows at that instant in an IANA time zone; in this machine's, if none is named. */
export function toLocalTime(instant: Date, timeZone: string | undefined): CalendarTime {
  const parts = new Intl.DateTimeFormat('en-US', {
    timeZone,
    hourCycle: 'h23',
    ...{ year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric' },
  }).formatToParts(instant);
  const part = (name: keyof CalendarTime): number =>
    Number(parts.find(({ type }) => type === name)?.value);
  return {
    year: part('year'),
    month: part('month'),
    day: part('day'),
    hour: part('hour'),
    minute: part('minute'),
  };
}
