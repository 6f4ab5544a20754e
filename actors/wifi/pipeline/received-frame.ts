import type { ReleaseCause } from '../../../machines/wifi/receive-view.js';
import type { DropReason } from '../../../protocols/wifi/fates.js';
import { Flag, MacHeader } from '../../../protocols/wifi/mac-header.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import type { LinkJournal } from './link-journal.js';

/** When and how a frame came in. */
export interface Arrival {
  /** Counts from 1. In a capture it is Wireshark's frame number. */
  number: number;
  /** Milliseconds on the receiver's clock. */
  time: number;
  /** Microseconds since 1970, where a capture gives them. */
  stamp: number;
  rssi: number;
}

export interface Hold {
  /** The missing sequence number that it waited for. */
  awaited: number;
  milliseconds: number;
  releasedBy: ReleaseCause;
}

/** A frame on its way up, with what each step has learnt of it. */
export class ReceivedFrame {
  readonly header: MacHeader;
  /** Once decrypted, without IV, ICV and MIC. */
  body: Buffer;
  protection: 'clear' | 'decrypted' | 'no-key' | 'failed';
  key: TemporalKey | undefined = undefined;
  packetNumber: number | undefined = undefined;
  journal: LinkJournal | undefined = undefined;
  stationIndex: number | undefined = undefined;
  /** For a packet from one of an access point's stations to another. */
  destinationIndex: number | undefined = undefined;
  hold: Hold | undefined = undefined;
  /** How many Ethernet packets it delivered, and whether one was an 802.3 length frame. */
  packets = 0;
  hasLengthField = false;
  isFromNewMeshPeer = false;
  isSeenByHandshake = false;

  /** `mpdu` has no FCS. It lies in the receive ring, and is valid only during `receive`. */
  constructor(
    readonly mpdu: Buffer,
    readonly arrival: Arrival,
  ) {
    this.header = new MacHeader(mpdu);
    this.body = mpdu.subarray(this.header.length);
    const isProtected = this.header.has(Flag.protected) && this.header.kind !== 'control';
    this.protection = isProtected ? 'no-key' : 'clear';
  }

  /** Gives the body memory of its own, so that it outlives the ring and its batch. */
  retain(): void {
    this.body = Buffer.from(this.body);
  }
}

/** What a lower MAC needs of whatever lies above it. */
export interface UpperMac {
  /** Comes first for each deferred frame, so in their order. A replay moves its clock here. */
  prepare?(frame: ReceivedFrame): void;
  /** The key memory: the keys that a protected frame may be under. */
  keysFor(frame: ReceivedFrame): readonly TemporalKey[];
  receive(frame: ReceivedFrame): void;
  /** A frame that got no further than the hardware. */
  discard(arrival: Arrival, reason: DropReason): void;
}
