import type { MonitorLayout } from './events.js';

const IDENTITY_LENGTH = 31;
/** Where the pairs of decimal digits lie in the answer's data. */
const DIAGNOSTIC_INDEX = 11;
const SOFTWARE = 29;

const textOf = (data: readonly number[]): string => String.fromCharCode(...data);

/** From a graphics stage's answer to `identify`. Undefined for any other answer. */
export function layoutIn(data: readonly number[]): MonitorLayout | undefined {
  if (data.length < IDENTITY_LENGTH) return undefined;
  const pairAt = (start: number): number => Number(textOf(data.slice(start, start + 2)));
  const [index, software] = [pairAt(DIAGNOSTIC_INDEX), pairAt(SOFTWARE)];
  if (index === 5 || index === 6) return software >= 3 && software < 40 ? 'new' : 'static';
  return index === 4 && software >= 60 ? 'new' : 'old';
}

/** From the answer to `readSystem`: the monochrome MIR shows only one line. */
export function isMonochrome(data: readonly number[]): boolean {
  return textOf(data).startsWith('BMWM');
}
