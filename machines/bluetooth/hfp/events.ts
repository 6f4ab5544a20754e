import type { Address } from '../../../protocols/bluetooth/address.js';
import type { Call } from '../../../protocols/bluetooth/hfp/calls.js';
import type { HandsFreeCommand } from '../../../protocols/bluetooth/hfp/commands.js';
import type {
  GainTarget,
  GatewayFeature,
  HoldService,
  VoiceCodec,
} from '../../../protocols/bluetooth/hfp/features.js';
import type { OverlongLine } from '../../../protocols/bluetooth/hfp/gateway-reader.js';
import type { Indicators } from '../../../protocols/bluetooth/hfp/indicators.js';
import type { FinalResult } from '../../../protocols/bluetooth/hfp/outcomes.js';
import type { GatewayReport } from '../../../protocols/bluetooth/hfp/reports.js';
import type { Port } from '../../kernel/port.js';
import type { ConnectionChanged } from '../connection/events.js';
import type { AssistantCommand, AssistantState, CallCommand, CallState } from './call-events.js';

export type Report<Type extends GatewayReport['type']> = Extract<GatewayReport, { type: Type }>;

/** Retained: the one phone that hands-free serves, and the state of its RFCOMM link. */
export interface ServedPhone {
  type: 'hfp.phone';
  address?: Address;
  link: ConnectionChanged['state'] | 'disconnected';
}

/** Retained. Commands can be sent from `connected` on, and calls made at `serviceLevel`. */
export interface HfpConnection {
  type: 'hfp.connection';
  state: 'disconnected' | 'connecting' | 'connected' | 'serviceLevel' | 'disconnecting';
  address?: Address;
  /** BlueALSA set the link up, and keeps answering for its codec. */
  adopted: boolean;
  features: GatewayFeature[];
  holdServices: HoldService[];
}

/** Queues a command for the phone. Each one ends in an `hfp.completed`. */
export interface Send {
  type: 'hfp.send';
  command: HandsFreeCommand;
}

export function send(command: HandsFreeCommand): Send {
  return { type: 'hfp.send', command };
}

export interface Completed {
  type: 'hfp.completed';
  kind: HandsFreeCommand['kind'];
  /** `invalid` and `overflow` were never sent; `disconnected` may have been. */
  outcome: FinalResult['outcome'] | 'timeout' | 'invalid' | 'overflow' | 'disconnected';
  cme?: number;
  /** For people. */
  reason: string;
}

/** Retained: what the phone says of itself and its network. */
export interface HfpStatus extends Pick<Indicators, 'service' | 'signal' | 'roaming' | 'battery'> {
  type: 'hfp.status';
  operator: string;
  /** The phone sends its own ring tone over the voice link. */
  inBandRing: boolean;
}

/** Retained. Without `calls`, no phone is ready for any. */
export interface CallList {
  type: 'hfp.calls';
  calls?: Call[];
}

/** Moves a call's sound to the car, or back to the handset. */
export type AudioCommand = { type: 'hfp.connectAudio' } | { type: 'hfp.disconnectAudio' };

/** Retained. */
export interface AudioState {
  type: 'hfp.audio';
  state: 'disconnected' | 'connecting' | 'connected';
  codec?: VoiceCodec;
}

export type GainCommand =
  /** 0 to 15. */
  | { type: 'hfp.setGain'; target: GainTarget; level: number }
  /** Turns the speaker up, or down for a negative number. */
  | { type: 'hfp.stepGain'; steps: number };

/** Retained. The port applies them to the sound. */
export interface Gains extends Record<GainTarget, number> {
  type: 'hfp.gains';
}

export interface HandsFreeSaved {
  hands_free: { speaker_gain: number };
}

export interface Attached {
  type: 'hfp.attached';
  adopted: boolean;
  /** Of an adopted link. On a bare one, the set-up exchange finds them out. */
  features: GatewayFeature[];
}

/** Retained: the voice link as the port sees it. Without a codec there is none. */
export interface VoiceLink {
  type: 'hfp.voiceLink';
  codec?: VoiceCodec;
}

/** Retained: whether there is sound in the voice link, and not only silence. */
export interface VoiceActivity {
  type: 'hfp.voiceActivity';
  audible: boolean;
}

/** Retained: which of the car's devices the voice link is joined to. The port opens and closes them. */
export interface CallSound extends Record<GainTarget, boolean> {
  type: 'hfp.sound';
}

export interface VoiceLinkRefused {
  type: 'hfp.voiceLinkRefused';
  reason: string;
}

export type HfpPortEvent =
  Attached | GatewayReport | OverlongLine | VoiceLink | VoiceActivity | VoiceLinkRefused;

/** All but the first are for the link that is attached. */
export type LinkCommand =
  /** Starts to listen to one phone's link, and leaves any other. Answered by `hfp.attached`. */
  | { type: 'hfp.attach'; address: Address }
  /** One command, without its `\r`. */
  | { type: 'hfp.write'; line: string }
  | { type: 'hfp.openVoiceLink' }
  | { type: 'hfp.closeVoiceLink' }
  /** Sounds one ring of the bridge's own. */
  | { type: 'hfp.playRing' };

export type HfpPortCommand = LinkCommand | Gains | CallSound;

/** What passes over a hands-free link. Making and ending the link is the stack's job. */
export type HfpPort = Port<HfpPortEvent, HfpPortCommand>;

/** Every event of the hands-free profile. */
export type HfpEvent =
  | HfpPortEvent
  | HfpPortCommand
  | ServedPhone
  | HfpConnection
  | Send
  | Completed
  | HfpStatus
  | CallList
  | AudioCommand
  | AudioState
  | GainCommand
  | CallState
  | CallCommand
  | AssistantState
  | AssistantCommand;
