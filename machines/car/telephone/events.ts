import type { Party } from '../../../protocols/bluetooth/hfp/calls.js';
import type { HfpEvent } from '../../bluetooth/hfp/events.js';
import type { PhonebookEvent } from '../../bluetooth/pbap/events.js';

/**
 * Retained: the telephone needs the speakers, from the first ring, dial or word to the voice
 * assistant until a moment after the last. Whatever plays pauses, and resumes only if it was playing.
 */
export interface TelephoneEngaged {
  type: 'telephone.engaged';
  engaged: boolean;
}

/** Retained: the bridge acts as the car's telephone, and so may speak as one on the bus. */
export interface TelephoneOn {
  type: 'telephone.on';
  on: boolean;
}

/** Retained: what the talk button would dial. Without `party`, nothing. */
export interface Selection {
  type: 'telephone.selection';
  /** The monitor's pages show their own choice; the wheel's goes on the caller's line. */
  from: 'monitor' | 'wheel';
  party?: Party;
}

export type TelephoneEvent = TelephoneEngaged | TelephoneOn | Selection | HfpEvent | PhonebookEvent;
