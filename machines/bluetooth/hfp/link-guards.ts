import { type AnyEventObject, assertEvent } from 'xstate';

import type { HfpConnection } from './events.js';

const stateIs =
  (...states: HfpConnection['state'][]) =>
  ({ event }: { event: AnyEventObject }): boolean => {
    assertEvent(event, 'hfp.connection');
    return states.some((state) => state === event.state);
  };

/** Guards on `hfp.connection`, for the machines that live on the link. */
export const isLinkUp = stateIs('connected', 'serviceLevel');
export const isLinkDown = stateIs('disconnected', 'connecting', 'disconnecting');
export const isAtServiceLevel = stateIs('serviceLevel');
