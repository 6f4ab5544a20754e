import type { Address } from '../../protocols/bluetooth/address.js';
import { type ConnectionId, connectionId, type Profile } from './connection/events.js';
import type { NamedDevice } from './events.js';

const MAX_RECENT_PHONES = 8;

export interface PhoneList {
  /** The paired phones. */
  phones: NamedDevice[];
  /** The one that was used last comes first. */
  recent: Address[];
  up: ConnectionId[];
}

/** The paired phones, in the order that they are called. */
export function byPreference({ phones, recent }: PhoneList): Address[] {
  const paired = phones.map(({ address }) => address);
  return [...new Set([...recent.filter((address) => paired.includes(address)), ...paired])];
}

export function isUp({ up }: PhoneList, profile: Profile, address: Address): boolean {
  return up.includes(connectionId(profile, address));
}

export function linkedPhones(list: PhoneList): Address[] {
  return byPreference(list).filter((address) => isUp(list, 'link', address));
}

/** The new `recent`, once a phone has been used. */
export function usedLast(list: PhoneList, address: Address): Address[] {
  return [...new Set([address, ...byPreference(list)])].slice(0, MAX_RECENT_PHONES);
}
