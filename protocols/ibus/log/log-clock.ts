import type { LogEntry } from './entry.js';

/** Which comes first in a date such as 03/04/2011. */
export type DateOrder = 'dmy' | 'mdy';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

const UPTIME = /^\s*\[\s*(\d+)\]/;
const DATE =
  /(?<!\d)(\d{4}|\d\d?)([-./ ]) ?(\d\d?|[a-z]{3,9})\2 ?(\d{4}|\d\d?)\.?(?:[T_]|,?\s+|[,;])(?=\d\d?[:.]\d)/i;
/** NavCoder adds its milliseconds to whatever Windows gave it: `11:27:35 PM.531`. */
const TIME =
  /(?<![\d.:])(\d\d?)([:.])(\d\d)\2(\d\d)(?:[.,:](\d+))?(?:\s*([ap])\.?\s?m\b\.?\.?(\d+)?)?/i;

const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');

interface Reading {
  time: string | number;
  ms: number;
}

interface Day {
  text: string;
  ms: number;
}

/** Reads the times at the start of a log's lines, in whichever style the logger's locale has. */
export class LogClock {
  /** Set once a date had to be guessed: the date as written, and the order that was taken. */
  guess: { date: string; order: DateOrder } | undefined;
  #order: DateOrder | undefined;
  #lastDate: { written: string; day: Day | undefined } | undefined;
  #lastMs: number | undefined;
  #elapsedMs = 0;

  constructor(order?: DateOrder) {
    this.#order = order;
  }

  stamp(prefix: string): Pick<LogEntry, 'time' | 'elapsedMs'> | undefined {
    const reading = this.#read(prefix);
    if (!reading) return undefined;
    this.#elapsedMs += Math.max(reading.ms - (this.#lastMs ?? reading.ms), 0);
    this.#lastMs = reading.ms;
    return { time: reading.time, elapsedMs: this.#elapsedMs };
  }

  #read(prefix: string): Reading | undefined {
    const uptime = UPTIME.exec(prefix);
    if (uptime) return { time: Number(uptime[1]), ms: Number(uptime[1]) };

    const date = DATE.exec(prefix);
    const clock = TIME.exec(date ? prefix.slice(date.index + date[0].length) : prefix);
    if (!clock) return undefined;
    // By index: iterating over a match is slow, and this runs for every frame.
    const { 1: hours, 3: minute = '', 4: second = '', 5: early, 6: half, 7: late } = clock;
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    if (hour > 23 || Number(minute) > 59 || Number(second) > 60) return undefined;
    const fraction = (early ?? late ?? '').padEnd(3, '0');
    const time = `${pad(hour)}:${minute}:${second}.${fraction}`;
    const seconds = (hour * 60 + Number(minute)) * 60 + Number(second);
    const ms = seconds * 1000 + Number(fraction.slice(0, 3));

    if (date && date[0] !== this.#lastDate?.written) {
      this.#lastDate = { written: date[0], day: this.#readDay(date, half !== undefined) };
    }
    const day = date && this.#lastDate?.day;
    return day ? { time: `${day.text}T${time}`, ms: day.ms + ms } : { time, ms };
  }

  #readDay(date: RegExpExecArray, twelveHours: boolean): Day | undefined {
    const [, first = '', , middle = '', last = ''] = date;
    const named = MONTHS.indexOf(middle.slice(0, 3).toLowerCase()) + 1;
    const second = named || Number(middle);
    if (first.length === 4) return dayOf(Number(first), second, Number(last));
    const year = Number(last) + (last.length === 4 ? 0 : 2000);
    return !named && this.#orderOf(date, twelveHours) === 'mdy'
      ? dayOf(year, Number(first), second)
      : dayOf(year, second, Number(first));
  }

  #orderOf(date: RegExpExecArray, twelveHours: boolean): DateOrder {
    const [, first = '', separator = '', second = '', year = ''] = date;
    if (Number(first) > 12) return (this.#order = 'dmy');
    if (Number(second) > 12) return (this.#order = 'mdy');
    if (this.#order) return this.#order;
    // No locale writes the month first with dots.
    if (separator === '.' || Number(first) === Number(second)) return 'dmy';
    this.guess ??= {
      date: [first, second, year].join(separator),
      order: twelveHours ? 'mdy' : 'dmy',
    };
    return this.guess.order;
  }
}

function dayOf(year: number, month: number, day: number): Day | undefined {
  const ms = Date.UTC(year, month - 1, day);
  if (new Date(ms).getUTCMonth() !== month - 1) return undefined;
  return { text: `${pad(year, 4)}-${pad(month)}-${pad(day)}`, ms };
}
