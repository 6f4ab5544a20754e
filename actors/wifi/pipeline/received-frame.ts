import type { Observable } from 'rxjs';

import type { ReleaseCause } from '../../../machines/wifi/receive-view.js';
import { Flag, MacHeader } from '../../../protocols/wifi/mac-header.js';
import type { ReceivedPacket } from '../../../protocols/wifi/msdu.js';
import type { SealedFrame } from '../../../protocols/wifi/security/frame-cipher.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import { bufferOf, type Span, spanIn, spanOf } from '../../../protocols/wifi/span.js';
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
 * A frame on its way up, with what each step has learnt of it. Its own span is the MPDU without
 * its FCS, which lies in the receive ring and is valid only during `receive`.
 */
export class ReceivedFrame implements SealedFrame {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
  readonly header: MacHeader;
  /** A snap length cut its body short. */
  isCut = false;
  /** It went round the interrupt, and so is ahead of frames that came before it. */
  isImmediate = false;
  protection: 'clear' | 'decrypted' | 'no-key' | 'failed';
  key: TemporalKey | undefined = undefined;
  packetNumber: number | undefined = undefined;
  /** The key that it was tried with ahead of its turn, and its body if that key fitted. */
  earlyKey: TemporalKey | undefined = undefined;
  earlyBody: Span | undefined = undefined;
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
  #content: Span | undefined = undefined;

  constructor(
    mpdu: Span,
    readonly arrival: Arrival,
  ) {
    this.bytes = mpdu.bytes;
    this.view = mpdu.view;
    this.start = mpdu.start;
    this.end = mpdu.end;
    this.header = new MacHeader(mpdu.bytes, mpdu.start);
    const isProtected = this.header.has(Flag.protected) && this.header.kind !== 'control';
    this.protection = isProtected ? 'no-key' : 'clear';
  }

  /** The body: once decrypted, without IV, ICV and MIC. */
  get content(): Span {
    return (this.#content ??= spanIn(this, this.start + this.header.length, this.end));
  }

  /** Like `mpdu`, it makes a `Buffer` at each use, which is too slow for every data frame. */
  get body(): Buffer {
    return bufferOf(this.content);
  }

  get mpdu(): Buffer {
    return bufferOf(this);
  }

  decrypted(content: Span, key: TemporalKey): void {
    this.#content = content;
    this.protection = 'decrypted';
    this.key = key;
    this.packetNumber = key.packetNumber(this);
  }

  /** Gives the body memory of its own, so that it outlives the ring and its batch. */
  retain(): void {
    this.#content = spanOf(Buffer.from(this.body));
  }
}

/** The packet's bytes are valid only while it is handed on. */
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
