import type { Address } from '../../../protocols/bluetooth/address.js';
import type { ClassChange, DeviceKind } from '../../../protocols/bluetooth/class-of-device.js';
import type { Eir } from '../../../protocols/bluetooth/eir.js';
import type { Secret } from '../../../protocols/kernel/secret.js';
import type { Profile } from '../connection/events.js';
import type { BluetoothError } from '../outcome.js';

export interface ScanMode {
  connectable: boolean;
  discoverable: 'no' | 'limited' | 'general';
}

export interface Adapter extends ScanMode {
  address: Address;
  name: string;
  classOfDevice: number;
  powered: boolean;
}

/** Retained. */
export interface AdapterChanged {
  type: 'bluetooth.adapter';
  /** Left out until there is one that is ready for calls. */
  adapter?: Adapter;
  /** Why there is none, and the remedy. */
  problem?: string;
  /** The profiles that may connect. */
  profiles: Profile[];
}

export interface Device {
  address: Address;
  /** Outside text. The address, where the device has no name. */
  name: string;
  kind: DeviceKind;
  paired: boolean;
  connected: boolean;
}

/** Retained: the paired devices, then those that a search has found. */
export interface DevicesChanged {
  type: 'bluetooth.devices';
  devices: Device[];
}

/** In slots of 0.625 ms. */
export interface SniffTiming {
  minInterval: number;
  maxInterval: number;
  attempt: number;
  timeout: number;
}

/** A device's role in a Bluetooth link. */
export type Role = 'central' | 'peripheral';

/** Each ends in `bluetooth.done` or `bluetooth.failed`, after the event that carries its result. */
export type GapCall =
  | ({ type: 'gap.setScanMode' } & ScanMode)
  | { type: 'gap.setName'; name: string }
  | { type: 'gap.setClass'; classOfDevice: number; change: ClassChange }
  | { type: 'gap.setEir'; eir: Eir }
  /** Channels from 0 to 78 that hopping should avoid. */
  | { type: 'gap.setBadChannels'; channels: number[] }
  | { type: 'gap.setPageTimeout'; slots: number }
  | { type: 'gap.setPageScan'; intervalSlots: number; windowSlots: number }
  | { type: 'gap.readName'; address: Address }
  | { type: 'gap.readServices'; address: Address }
  /** Fails with `not-found` where the device lacks the service. */
  | { type: 'gap.findService'; address: Address; uuid: string }
  | { type: 'gap.readRssi'; address: Address }
  | { type: 'gap.setSniff'; address: Address; sniff: boolean; timing?: SniffTiming }
  /** Enters sniff mode after so long without data. 0 turns that off. */
  | { type: 'gap.setAutoSniff'; address: Address; idleSeconds: number; timing?: SniffTiming }
  | { type: 'gap.switchRole'; address: Address; role: Role }
  /** Removes the bond, and disconnects. */
  | { type: 'bluetooth.forget'; address: Address };

export type GapResult =
  | { type: 'gap.name'; address: Address; name: string }
  | { type: 'gap.services'; address: Address; uuids: string[] }
  /** Decibels outside the receiver's best range: 0 within it. */
  | { type: 'gap.rssi'; address: Address; delta: number }
  | { type: 'gap.modeChanged'; address: Address; mode: 'active' | 'sniff' }
  | { type: 'gap.roleChanged'; address: Address; role: Role };

/** Disabling a profile closes its connections. */
export type ProfileCommand =
  { type: 'bluetooth.enable'; profile: Profile } | { type: 'bluetooth.disable'; profile: Profile };

export interface StartDiscovery {
  type: 'gap.startDiscovery';
  /** 1 to 48, in units of 1.28 s. 10 if left out. */
  length?: number;
  /** Ends the search early. 0, or left out, is no limit. */
  maxResponses?: number;
  /** Finds only devices that are in limited discoverable mode. */
  limited?: boolean;
}

export type DiscoveryCommand = StartDiscovery | { type: 'gap.cancelDiscovery' };

export interface Sighting {
  address: Address;
  classOfDevice: number;
  rssi: number;
  eir: Eir;
}

export type DiscoveryReport =
  /** Retained. */
  | { type: 'gap.discovery'; searching: boolean }
  /** Once for each device in a search. */
  | ({ type: 'gap.found' } & Sighting);

export type IoCapability = 'displayOnly' | 'displayYesNo' | 'keyboardOnly' | 'noInputNoOutput';

export interface PairingRequest {
  address: Address;
  /** Compare `passkey`, show it for typing on the other device, or reply with a code. */
  kind: 'confirm' | 'show' | 'pin' | 'passkey';
  /** Six digits. Left out where the other device has no display. */
  passkey?: string;
}

/** Retained: whether a device may pair now. */
export interface PairingWindow {
  type: 'pairing.window';
  open: boolean;
}

export type PairingWindowCommand = { type: 'pairing.open' } | { type: 'pairing.close' };

export interface PairingPolicy {
  capability: IoCapability;
  /** `ask` waits for a `pairing.reply` to a comparison. */
  confirm: 'accept' | 'ask';
  /** For devices from before 2007. Left out, a `pairing.reply` must bring it. */
  pin?: Secret;
}

export type PairingCommand =
  /** Pairs with a device that a search has found. */
  | { type: 'bluetooth.pair'; address: Address }
  | { type: 'pairing.reply'; accept: boolean; code?: Secret }
  | ({ type: 'pairing.setPolicy' } & PairingPolicy);

export interface PairingFinished {
  type: 'pairing.finished';
  address: Address;
  error?: BluetoothError;
}

export type PairingReport =
  /** Retained. `request` is left out while nobody is pairing. */
  { type: 'pairing.progress'; request?: PairingRequest; needsReply: boolean } | PairingFinished;

/** Calls that only the machines make. */
export type GapStackCall =
  /** Asks for `bluetooth.devices` and `stack.adapter` again. */
  | { type: 'gap.report' }
  | { type: 'gap.powerOn' }
  | { type: 'gap.setPairable'; pairable: boolean }
  | { type: 'gap.setCapability'; capability: IoCapability }
  | { type: 'gap.inquire'; limited: boolean }
  | { type: 'gap.stopInquiry' }
  | { type: 'gap.authenticate'; address: Address }
  | { type: 'gap.cancelAuthentication'; address: Address }
  | { type: 'gap.answer'; address: Address; accept: boolean; code?: Secret };

export interface AdapterReported {
  type: 'stack.adapter';
  adapter?: Adapter;
  problem?: string;
}

export interface Sighted extends Sighting {
  type: 'stack.sighted';
}

export interface PairingAsked extends PairingRequest {
  type: 'stack.asked';
}

/** Pairing has ended, whichever side began it. */
export interface PairingEnded {
  type: 'stack.paired';
  address: Address;
  error?: BluetoothError;
}

export type GapPortEvent =
  AdapterReported | DevicesChanged | Sighted | PairingAsked | PairingEnded | GapResult;

export type GapEvent =
  | AdapterChanged
  | GapCall
  | ProfileCommand
  | DiscoveryCommand
  | DiscoveryReport
  | PairingWindow
  | PairingWindowCommand
  | PairingCommand
  | PairingReport
  | GapPortEvent;
