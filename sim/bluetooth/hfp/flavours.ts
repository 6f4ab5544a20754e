import type { Call } from '../../../protocols/bluetooth/hfp/calls.js';

/** Whose habits a simulated phone has. */
export type FlavourName = 'iphone' | 'android';

/** The ways in which phones differ on the wire. */
export interface Flavour {
  /** The bits of `+BRSF`. */
  features: number;
  /** Each with its range, in the order that numbers them. */
  indicators: [name: IndicatorName, range: string][];
  holdServices: string;
  hasInBandRing: boolean;
  /** Whether what a command changes is told before its OK, in the middle of the reply. */
  tellsChangesFirst: boolean;
  /** Whether a caller's name goes with the number. Without it, the car needs the phonebook. */
  tellsNames: boolean;
  /** The number and its type for a caller who withholds them. */
  withheld: string;
}

export type IndicatorName =
  'service' | 'call' | 'callsetup' | 'callheld' | 'signal' | 'roam' | 'battchg';

export const FLAVOURS: Record<FlavourName, Flavour> = {
  iphone: {
    features: 1007,
    indicators: [
      ['service', '(0-1)'],
      ['call', '(0-1)'],
      ['callsetup', '(0-3)'],
      ['battchg', '(0-5)'],
      ['signal', '(0-5)'],
      ['roam', '(0-1)'],
      ['callheld', '(0-2)'],
    ],
    holdServices: '(0,1,1x,2,2x,3)',
    hasInBandRing: true,
    tellsChangesFirst: false,
    tellsNames: true,
    withheld: '"",128',
  },
  android: {
    features: 871,
    indicators: [
      ['call', '(0,1)'],
      ['callsetup', '(0-3)'],
      ['service', '(0-1)'],
      ['signal', '(0-5)'],
      ['roam', '(0,1)'],
      ['battchg', '(0-5)'],
      ['callheld', '(0-2)'],
    ],
    holdServices: '(0,1,2,3)',
    hasInBandRing: false,
    tellsChangesFirst: true,
    tellsNames: false,
    withheld: '"",129',
  },
};

/** A party's fields. `gap` is what lies between the type and the name in that result. */
export function partyFields(flavour: Flavour, { number, name }: Call, gap: string): string {
  if (number === undefined) return flavour.withheld;
  const alpha = flavour.tellsNames && name !== undefined ? `${gap}"${name}"` : '';
  return `"${number}",${number.startsWith('+') ? 145 : 129}${alpha}`;
}
