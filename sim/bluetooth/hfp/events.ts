import type { Party } from '../../../protocols/bluetooth/hfp/calls.js';
import type { VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import type { FlavourName } from './flavours.js';
import type { BareLink, Network } from './gateway-state.js';

/** The state of a voice link that has no call. */
/** What people and the network do to the simulated phone. */
export type PhoneAction =
  /** Without a number, the caller withholds it. */
  | ({ type: 'sim.call.ring' } & Party)
  /** The phone's owner dials on the phone itself. */
  | { type: 'sim.call.dial'; number: string }
  /** The far end picks up, or the owner does on the phone. */
  | { type: 'sim.call.pickUp' }
  /** The far end hangs up: that of one call, or else of the latest. */
  | { type: 'sim.call.hangUp'; index?: number }
  | { type: 'sim.call.network'; changes: Partial<Network> }
  | { type: 'sim.call.handset'; isOnHandset: boolean }
  | { type: 'sim.call.assistant'; active: boolean }
  /** A voice link with no call: as some phones keep one, or as an app opens one. */
  | { type: 'sim.call.bareLink'; state: BareLink }
  /** Heeded only while the phone has no hands-free link. */
  | { type: 'sim.call.flavour'; flavour: FlavourName };

/** From the other end of the RFCOMM link. */
export type LinkInput =
  { type: 'sim.gateway.link'; up: boolean } | { type: 'sim.gateway.command'; line: string };

export type LinkOutput =
  | { type: 'sim.gateway.says'; lines: string[] }
  /** Without a codec, the voice link has ended. */
  | { type: 'sim.gateway.voice'; codec?: VoiceCodec; audible?: boolean };
