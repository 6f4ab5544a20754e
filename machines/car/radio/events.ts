import type { IgnitionPosition } from '../../../protocols/ibus/messages/cluster.js';
import type { Rival } from '../../../protocols/ibus/rivals.js';

export type { IgnitionPosition };

/** Retained, and sent only on a change. Until the cluster or the radio has been heard there is none. */
export interface Ignition {
  type: 'car.ignition';
  position: IgnitionPosition;
  /** The car has no cluster on its bus, so this only says whether the radio is awake. */
  inferred?: true;
}

/** Retained: what the radio has asked of the CD changer that the bridge stands in for. */
export interface Changer {
  type: 'car.changer';
  /** The changer is the radio's source. Turning the ignition off ends that. */
  selected: boolean;
  paused: boolean;
}

/** A request of the radio's was missed: the changer is to play, or to stop, as if it had come. */
export type ChangerCorrection = { type: 'changer.resume' } | { type: 'changer.release' };

/** Retained: the changer is the source only for a call, so the music is to stay paused. */
export interface ChangerBorrowed {
  type: 'changer.borrowed';
  active: boolean;
}

/** Presses MODE until the radio plays the changer, or what it played before that. `stay` gives up. */
export interface SwitchSource {
  type: 'radio.switchSource';
  to: 'changer' | 'origin' | 'stay';
}

export interface SourceSwitched {
  type: 'radio.sourceSwitched';
  outcome: 'reached' | 'failed' | 'interrupted';
}

/** Retained: the other modules that are at the bridge's own addresses. */
export interface Rivals {
  type: 'car.rivals';
  rivals: Rival[];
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
 * One command of the driver, whichever of wheel, radio and board monitor reported it. It is meant for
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

export type RadioEvent =
  | Ignition
  | Changer
  | ChangerCorrection
  | ChangerBorrowed
  | SwitchSource
  | SourceSwitched
  | Rivals
  | SoundClaim
  | Sound
  | Control;
