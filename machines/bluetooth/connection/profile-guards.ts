import type { EventObject } from 'xstate';

import type { ConnectionChanged, ConnectionClosed, Profile } from './events.js';

/** A profile's actor hears about every connection of its device, and follows only its own. */
export function isUp(event: EventObject, profile: Profile): boolean {
  const fact = event as ConnectionChanged;
  return fact.profile === profile && fact.state === 'connected';
}

export function isAbout(event: EventObject, profile: Profile): boolean {
  return (event as ConnectionClosed).profile === profile;
}
