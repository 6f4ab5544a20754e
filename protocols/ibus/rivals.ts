import { Address } from './address.js';

/** The addresses that the bridge takes as its own, and what to do about a second module at each. */
export const RIVALS = {
  changer: {
    address: Address.CDC,
    fault: "The car's own CD changer is on the bus",
    remedy: 'unplug it, or the radio gets two answers to each request',
  },
  telephone: {
    address: Address.TEL,
    fault: "The car's own telephone is on the bus",
    remedy: "unplug it to use the car's call keys, or keep it and turn settings.hands_free off",
  },
  diagnostics: {
    address: Address.DIA,
    fault: 'Another diagnostic tester is on the bus',
    remedy: 'unplug it before using the comfort options',
  },
} as const;

export type Rival = keyof typeof RIVALS;

/** With hands-free off, the telephone's address is not the bridge's. */
export function rivalNames(handsFree: boolean): Rival[] {
  return (Object.keys(RIVALS) as Rival[]).filter((rival) => handsFree || rival !== 'telephone');
}
