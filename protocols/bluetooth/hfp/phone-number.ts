import { Failure } from '../../kernel/failure.js';
import { printable } from '../../kernel/printable.js';

export const MAX_NUMBER_LENGTH = 64;

/** How people and address books dress a number up, invisible direction marks included. */
const DECORATION = /[\p{Zs}\p{Pd}\p{Cf}()./]/gu;
/** A comma is a pause. A semicolon would end the dial command, and let another begin. */
const DIALLABLE = /^\+?[\d*#][\d*#,+]*$/;
/** Enough digits to tell callers apart, and too few to reach a country code or trunk prefix. */
const SIGNIFICANT_DIGITS = 7;

/** The number as it is dialled, or undefined when the text is not one. */
export function tryDialString(text: string): string | undefined {
  // "+44 (0) 20" shows a zero that is dialled only from inside the country.
  const number = text.replace(/^(\+\d{1,3}) ?\(0\)/, '$1').replace(DECORATION, '');
  return number.length <= MAX_NUMBER_LENGTH && DIALLABLE.test(number) ? number : undefined;
}

export function dialString(text: string): string {
  const number = tryDialString(text);
  if (number !== undefined) return number;
  throw new Failure(
    `"${printable(text.slice(0, 30))}" is not a phone number: use up to ${MAX_NUMBER_LENGTH} of 0-9 * # + and ,`,
  );
}

/** Equal for every way of writing one number, and for few others: a key to search by. */
export function numberKey(number: string): string {
  return withoutPrefix(number).slice(-SIGNIFICANT_DIGITS);
}

/** Whether two dial strings reach the same line, as `+441632960123` and `01632960123` do. */
export function isSameNumber(first: string, second: string): boolean {
  const [one, other] = [withoutPrefix(first), withoutPrefix(second)];
  if (Math.min(one.length, other.length) < SIGNIFICANT_DIGITS) return first === second;
  return one.endsWith(other) || other.endsWith(one);
}

function withoutPrefix(number: string): string {
  return number.replace(/^\+|^0+|,.*/g, '');
}
