import type { Call, CallPhase } from '../../../protocols/bluetooth/hfp/calls.js';

/** Retained: the phone's calls. It is `unavailable` while no phone is connected for hands-free. */
export interface CallState {
  type: 'call.state';
  phase: CallPhase | 'unavailable';
  calls: Call[];
}

/** Each does what its name means in the present phase, and nothing where it means nothing. */
export type CallCommand =
  /** Takes a ringing or waiting call, or takes a held one back. */
  | { type: 'call.answer' }
  /** Turns a ringing or waiting call away, and leaves any other alone. */
  | { type: 'call.reject' }
  | { type: 'call.hangUp' }
  /** Spaces, dashes, dots, slashes and brackets are dropped. */
  | { type: 'call.dial'; number: string }
  | { type: 'call.redial' }
  | { type: 'call.dialMemory'; location: number }
  /** Holds the active call, and goes over to the held or waiting one. */
  | { type: 'call.swap' }
  /** Joins the held call to the active one. */
  | { type: 'call.merge' }
  | { type: 'call.sendTones'; digits: string };

export type AssistantCommand = { type: 'assistant.start' } | { type: 'assistant.stop' };

/** Retained: whether the phone's voice assistant is listening or speaking. */
export interface AssistantState {
  type: 'assistant.state';
  active: boolean;
}
