import { InvalidArgumentError } from 'commander';

function parser(kind: string, form: RegExp, least: number, most: number): (text: string) => number {
  return (text) => {
    if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give ${kind} from ${least} to ${most}.`);
  };
}

/** Reads an option's value, or refuses it with the range. */
export const numberFrom = (least: number, most: number) =>
  parser('a number', /^\d*\.?\d+$/, least, most);
export const wholeNumberFrom = (least: number, most: number) =>
  parser('a whole number', /^\d+$/, least, most);
