import { type Observable, Subject } from 'rxjs';

import type { Spawned, Spawner } from '../../../actors/kernel/spawner.js';
import { type Arrival, ReceivedFrame } from '../../../actors/wifi/pipeline/received-frame.js';
import { isGroup, type MacAddress, readAddress } from '../../../protocols/wifi/address.js';
import type { AirFrame } from '../../../protocols/wifi/capture/frame-extractor.js';
import { CRC_LENGTH } from '../../../protocols/wifi/crc.js';
import type { DropReason } from '../../../protocols/wifi/fates.js';
import {
  FrameType,
  headerLengthAt,
  kindOf,
  Offset,
  VERSION_BITS,
} from '../../../protocols/wifi/mac-header.js';
import { receiveInterruptMachine } from './receive-interrupt.js';
import { ReceiveRing } from './receive-ring.js';

/** With its FCS (802.11-2020, table 9-25). */
export const MAX_MPDU_BYTES = 11_454;
const IMMEDIATE_RING_BYTES = 640;
const LONGEST_IMMEDIATE_FRAME = 512;

/** Control frames whose meaning depends on their place among the data frames. */
const DEFERRED_CONTROL: number[] = [
  FrameType.blockAckRequest,
  FrameType.blockAck,
  FrameType.psPoll,
];

export interface LmacSettings {
  ringBytes: number;
  /** An interrupt waits for this many frames, this long, or a ring that is half full. */
  mitigationFrames: number;
  mitigationMs: number;
  hostDescriptors: number;
}

const CHIP: LmacSettings = {
  ringBytes: 32 * 1024,
  mitigationFrames: 8,
  mitigationMs: 0.25,
  hostDescriptors: 32,
};

export interface LmacOptions extends Partial<LmacSettings> {
  name: string;
  /** Without one it is in monitor mode, and takes every frame. */
  address?: MacAddress | undefined;
  actors: Spawner;
  /** A frame that gets no further than the hardware. */
  discard: (arrival: Arrival, reason: DropReason) => void;
  /** Told how many descriptors an interrupt used. By default the host returns them at once. */
  onInterrupt?: (used: number) => void;
}

/** The receiving half of a lower MAC: checks, two rings and the interrupt. */
export class Lmac {
  readonly deferred: ReceiveRing;
  readonly immediate = new ReceiveRing(IMMEDIATE_RING_BYTES);
  readonly interrupt: Spawned<typeof receiveInterruptMachine>;
  /** The frames of each interrupt. They lie in a ring, and are valid until the subscriber returns. */
  readonly batches: Observable<readonly ReceivedFrame[]>;
  readonly #options: LmacOptions & LmacSettings;
  readonly #batches = new Subject<ReceivedFrame[]>();
  /** Each batch uses these again, which spares the garbage collector most of its work. */
  readonly #frames: ReceivedFrame[] = [];
  #hostDescriptors: number;

  constructor(options: LmacOptions) {
    const { actors, name, ringBytes, mitigationMs, hostDescriptors } = (this.#options = {
      ...CHIP,
      ...options,
    });
    this.deferred = new ReceiveRing(ringBytes);
    this.batches = this.#batches.asObservable();
    this.#hostDescriptors = hostDescriptors;
    this.interrupt = actors.spawn(
      `interrupt:${name}`,
      receiveInterruptMachine,
      { mitigationMs },
      () => this.#service(),
    );
  }

  receive(frame: AirFrame, arrival: Arrival): void {
    const { discard, mitigationFrames } = this.#options;
    const isCut = frame.fcs === 'cut';
    const trailer = frame.fcs === 'none' || isCut ? 0 : CRC_LENGTH;
    const fault = this.#check(frame, frame.end - frame.start - trailer);
    if (fault) return discard(arrival, fault);
    const ring = isImmediate(frame) ? this.immediate : this.deferred;
    if (!ring.write(frame, arrival, trailer, isCut)) {
      this.interrupt.send({ type: 'ring.overflowed' });
      return discard(arrival, 'ring-overflow');
    }
    if (ring === this.immediate) return this.#upload(ring, 1);
    if (this.#state === 'idle') this.interrupt.send({ type: 'ring.written' });
    if (ring.waiting >= mitigationFrames || ring.freeBytes < ring.size / 2) this.flush();
  }

  /** Raises a waiting interrupt now. */
  flush(): void {
    if (this.#state === 'mitigating') this.interrupt.send({ type: 'ring.urgent' });
  }

  supplyDescriptors(count: number): void {
    this.#hostDescriptors += count;
    if (count > 0 && this.#state === 'stalled') this.interrupt.send({ type: 'host.supplied' });
  }

  get #state() {
    return this.interrupt.getSnapshot().value;
  }

  #check({ bytes, start, fcs }: AirFrame, length: number): DropReason | undefined {
    const type = bytes[start] ?? 0;
    if (type & VERSION_BITS) return 'bad-version';
    if (fcs === 'bad') return 'bad-fcs';
    if (kindOf(type) === 'extension') return 'unsupported';
    if (length < headerLengthAt(bytes, start)) return 'malformed';
    if (length + CRC_LENGTH > MAX_MPDU_BYTES) return 'too-long';
    if (this.#options.address === undefined) return undefined;
    const receiver = readAddress(bytes, start + Offset.address1);
    return isGroup(receiver) || receiver === this.#options.address ? undefined : 'not-for-us';
  }

  #service(): void {
    const { onInterrupt } = this.#options;
    while (this.deferred.waiting > 0 && this.#hostDescriptors > 0) {
      const used = Math.min(this.deferred.waiting, this.#hostDescriptors);
      this.#hostDescriptors -= used;
      this.#upload(this.deferred, used);
      if (onInterrupt) onInterrupt(used);
      else this.supplyDescriptors(used);
    }
    if (this.deferred.waiting > 0) this.interrupt.send({ type: 'host.exhausted' });
  }

  #upload(ring: ReceiveRing, count: number): void {
    const descriptors = ring.take(count);
    const isImmediate = ring === this.immediate;
    const pool = this.#frames;
    descriptors.forEach((descriptor, index) => {
      const spare = pool[index];
      const frame = spare && !spare.isRetained ? spare : (pool[index] = new ReceivedFrame());
      ring.read(descriptor, frame);
      frame.isImmediate = isImmediate;
    });
    this.#batches.next(pool.slice(0, descriptors.length));
    const last = descriptors.at(-1);
    if (last !== undefined) ring.release(last);
  }
}

function isImmediate({ bytes, start, end }: AirFrame): boolean {
  const type = bytes[start] ?? 0;
  const isControl = kindOf(type) === 'control' && !DEFERRED_CONTROL.includes(type);
  return isControl && end - start <= LONGEST_IMMEDIATE_FRAME;
}
