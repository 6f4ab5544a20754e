import type { IgnitionPosition } from '../../../protocols/ibus/messages/cluster.js';

export type { IgnitionPosition };

/** Retained, and sent only on a change. Until the cluster has been heard there is none. */
export interface Ignition {
  type: 'car.ignition';
  position: IgnitionPosition;
}

/** Retained: what the radio has asked of the CD changer that the bridge stands in for. */
export interface Changer {
  type: 'car.changer';
  /** The changer is the radio's source. Turning the ignition off ends that. */
  selected: boolean;
  paused: boolean;
}

/**
 * Retained. Video says `active: false` at start too, so that a crash leaves no claim.
 * The bridge pauses the phone's music for a claim, and resumes it only if it was playing.
 */
export interface SoundClaim {
  type: 'sound.claim';
  by: 'video';
  active: boolean;
}

/** Retained: who may be heard. A call comes before video, and video before the phone's music. */
export interface Sound {
  type: 'car.sound';
  owner: 'call' | 'video' | 'music';
}

/**
 * One wish of the driver, whichever of wheel, radio and board monitor reported it. It is meant for
 * the owner of the sound.
 */
export type Control = { type: 'car.control' } & (
  | { action: 'next' | 'previous' | 'playPause' }
  /** A held key seeks until `endSeek`. */
  | { action: 'forward' | 'rewind' | 'endSeek' }
  | { action: 'shuffle' | 'scan'; on: boolean }
  /** The monitor's knob, while video has the screen. Clockwise is positive. */
  | { action: 'turn'; steps: number }
  /** The monitor's MENU key, while video has the screen. */
  | { action: 'exit' }
);

export type RadioEvent = Ignition | Changer | SoundClaim | Sound | Control;
