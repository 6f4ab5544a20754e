import type { Observable } from 'rxjs';

import type { ReleaseCause } from '../../../machines/wifi/receive-view.js';
import { Flag, MacHeader } from '../../../protocols/wifi/mac-header.js';
import type { ReceivedPacket } from '../../../protocols/wifi/msdu.js';
import type { SealedFrame } from '../../../protocols/wifi/security/frame-cipher.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import {
  bufferOf,
  type Memory,
  MovingSpan,
  type Span,
  spanOf,
} from '../../../protocols/wifi/span.js';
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
  /** What a capture shows of its reception, as a number up to 65,535. 0 if nothing. */
  reception: number;
}

export interface Hold {
  /** The missing sequence number that it waited for. */
  awaited: number;
  milliseconds: number;
  releasedBy: ReleaseCause;
}

/**
 * A frame on its way up, with what each step has learnt of it. Its own span is the MPDU without its
 * FCS, in the receive ring. After its batch the object serves another frame, unless it is retained.
 */
export class ReceivedFrame extends MovingSpan implements SealedFrame {
  readonly header = new MacHeader();
  readonly arrival: Arrival = { number: 0, time: 0, stamp: 0, rssi: 0, reception: 0 };
  /** The body: once decrypted, without IV, ICV and MIC. */
  readonly content = new MovingSpan();
  isRetained = false;
  /** A snap length cut its body short. */
  isCut = false;
  /** It went round the interrupt, and so is ahead of frames that came before it. */
  isImmediate = false;
  protection: 'clear' | 'decrypted' | 'no-key' | 'failed' = 'clear';
  key: TemporalKey | undefined = undefined;
  packetNumber: number | undefined = undefined;
  /** The key that it was tried with ahead of its turn, and its body if that key fitted. */
  earlyKey: TemporalKey | undefined = undefined;
  readonly earlyBody = new MovingSpan();
  /** Too few frames of its link are near it to be opened together. */
  opensAlone = false;
  journal: LinkJournal | undefined = undefined;
  stationIndex: number | undefined = undefined;
  /** For a packet from one of an access point's stations to another. */
  destinationIndex: number | undefined = undefined;
  hold: Hold | undefined = undefined;
  /** Nothing in the capture shows that the receiver, and not just the sniffer, had the hole. */
  isHoldUndecided = false;
  /** It lay behind the window, and was no repeat. */
  isLost = false;
  /** How many Ethernet packets it delivered, and whether one was an 802.3 length frame. */
  packets = 0;
  hasLengthField = false;
  isFromNewMeshPeer = false;
  isSeenByHandshake = false;

  /** Becomes another frame. Whoever calls this fills in its arrival. */
  load(memory: Memory, start: number, end: number): void {
    const { header } = this;
    header.read(memory.bytes, start);
    this.pointAt(memory, start, end);
    this.content.pointAt(memory, start + header.length, end);
    this.protection =
      header.flags & Flag.protected && header.kind !== 'control' ? 'no-key' : 'clear';
    this.key = this.earlyKey = this.packetNumber = this.journal = this.hold = undefined;
    this.stationIndex = this.destinationIndex = undefined;
    this.packets = 0;
    this.opensAlone = this.isHoldUndecided = this.isLost = false;
    this.hasLengthField = this.isFromNewMeshPeer = this.isSeenByHandshake = false;
  }

  /** Like `mpdu`, it makes a `Buffer` at each use, which is too slow for every data frame. */
  get body(): Buffer {
    return bufferOf(this.content);
  }

  get mpdu(): Buffer {
    return bufferOf(this);
  }

  decrypted(body: Span, key: TemporalKey): void {
    this.content.pointAt(body, body.start, body.end);
    this.protection = 'decrypted';
    this.key = key;
    this.packetNumber = key.packetNumber(this);
  }

  /** Keeps the object, and gives the body memory of its own. The MPDU is still lost with the ring. */
  retain(): void {
    if (this.isRetained) return;
    this.isRetained = true;
    const copy = spanOf(Buffer.from(this.body));
    this.content.pointAt(copy, copy.start, copy.end);
  }
}

/** It is valid only while it is handed on. */
export interface Delivery {
  packet: ReceivedPacket;
  frame: ReceivedFrame;
}

/** What a lower MAC needs of whatever lies above it. */
export interface UpperMac {
  /** Comes first for each deferred frame, so in their order. A replay moves its clock here. */
  prepare(frame: ReceivedFrame): void;
  /** The key memory: the keys that a protected frame may be under. */
  keysFor(frame: ReceivedFrame): readonly TemporalKey[];
  receive(frame: ReceivedFrame): void;
  readonly deliveries: Observable<Delivery>;
}
