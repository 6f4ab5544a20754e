import type { CallCommand, CallState } from '../../bluetooth/hfp/call-events.js';

/**
 * Retained: the telephone needs the speakers, from the first ring, dial or word to the voice
 * assistant until a moment after the last. Whatever plays pauses, and resumes only if it was playing.
 */
export interface TelephoneEngaged {
  type: 'telephone.engaged';
  engaged: boolean;
}

export type TelephoneEvent = TelephoneEngaged | CallState | CallCommand;
