import type { Party } from '../../../protocols/bluetooth/hfp/calls.js';

export type SampleContact = Required<Party>;

/** Places, with numbers from the ranges that the United Kingdom keeps for drama. */
export const SAMPLE_CONTACTS: readonly SampleContact[] = [
  { name: 'Home', number: '+441632960001' },
  { name: 'Garage', number: '+441632960002' },
  { name: 'Office', number: '+441632960003' },
  { name: 'Bäckerei', number: '+441632960004' },
  { name: 'Breakdown service', number: '+441632960005' },
  { name: 'Dentist', number: '+441632960006' },
  { name: 'Parts, used', number: '+441632960007' },
  { name: 'Tyre shop', number: '+441632960008' },
  { name: 'Voicemail', number: '+447700900009' },
  { name: 'Дача', number: '+441632960010' },
];

export function sampleParty(number: string | undefined): Party {
  if (number === undefined) return {};
  return SAMPLE_CONTACTS.find((contact) => contact.number === number) ?? { number };
}
