import { assertEvent, type EventObject } from 'xstate';

import type { IbusMessageOf } from '../../protocols/ibus/message.js';
import type { IgnitionPosition } from '../../protocols/ibus/messages/cluster.js';
import type { MonitorButton } from '../../protocols/ibus/messages/monitor.js';

export interface TurnKey {
  type: 'sim.turnKey';
  position: IgnitionPosition;
}

/** Retained: the ignition lock powers the modules by wires of its own. */
export interface SimIgnition {
  type: 'sim.ignition';
  position: IgnitionPosition;
}

/** A button on the steering wheel. */
export type WheelKey = 'next' | 'previous' | 'talk' | 'volumeUp' | 'volumeDown' | 'rt';

/** Presses a key, and lets go after `forMs`. */
export interface PressWheel {
  type: 'sim.wheel';
  key: WheelKey;
  /** @minimum 0 @maximum 60000 */
  forMs?: number;
}

/** A source that a test can select on the radio. */
export type RadioSource = 'tuner' | 'changer';
/** MODE may also reach a tape. */
export type SimSource = RadioSource | 'tape';

export interface SelectSource {
  type: 'sim.select';
  source: RadioSource;
}

/** A press of one of the radio's keys. */
export interface PressRadio {
  type: 'sim.radioKey';
  key: 'next' | 'previous' | 'mode' | 'scan' | 'random' | 'power' | 'tone' | 1 | 2 | 3 | 4 | 5 | 6;
}

/** One of the twelve soft keys, from 0, or a key that chooses the MID's page. */
export interface PressMid {
  type: 'sim.midKey';
  key: 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 'audio' | 'computer';
}

export interface PressMonitor {
  type: 'sim.monitorKey';
  key: MonitorButton;
}

export interface TurnKnob {
  type: 'sim.knob';
  /** Clockwise is positive. @integer @minimum -15 @maximum 15 */
  steps: number;
  /** Push it afterwards. */
  push?: boolean;
}

/** Picks an entry of the monitor's own main menu. */
export interface OpenPage {
  type: 'sim.openPage';
  page: 'map' | 'telephone' | 'tv';
}

/** Inside the radio: what it wants of the changer, and what came of that. */
export interface AskChanger extends Pick<IbusMessageOf<'changerRequest'>, 'request' | 'disc'> {
  type: 'sim.askChanger';
}

export interface ChangerFound {
  type: 'sim.changerFound';
}

export interface ChangerDropped {
  type: 'sim.changerDropped';
}

/** The ignition wakes a radio, and so does its power key. It may be awake and switched off. */
export interface RadioAwake {
  type: 'sim.radioAwake';
  awake: boolean;
}

/** Inside the radio: what it plays, and its title. A radio that is off has no source. */
export interface RadioShows {
  type: 'sim.radioShows';
  source: SimSource | null;
  text: string;
}

/** The radio's own text, for the display that is built into it. */
export interface RadioText {
  type: 'sim.radioText';
  text: string;
}

export type DriverEvent =
  TurnKey | PressWheel | SelectSource | PressRadio | PressMid | PressMonitor | TurnKnob | OpenPage;

export function isPowered(event: EventObject): boolean {
  const ignition = event as SimIgnition;
  assertEvent(ignition, 'sim.ignition');
  return ignition.position !== 'off';
}
