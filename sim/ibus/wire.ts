import { Subject } from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import { BYTE_MS } from '../../machines/ibus/timing.js';

/** Like a USB adapter, the wire hands on a few bytes at a time, but within the idle gap. */
const BYTES_PER_READ = 6;
const IDLE_LEVEL = 0xff;

export type Sender = 'bridge' | 'car' | 'noise';

/** What was on the wire between two silences. */
export interface Burst {
  bytes: Uint8Array;
  senders: Sender[];
}

interface Transmission {
  startedAt: number;
  bytes: number[];
  passed: number;
  /** Where each sender's own bytes end. */
  ends: Map<Sender, number>;
}

/** One open-collector wire at 9600 baud. Where senders overlap, a zero bit wins. */
export class Wire {
  /** Bytes, as they finish passing. */
  readonly reads = new Subject<Burst>();
  readonly bursts = new Subject<Burst>();
  #current: Transmission | undefined;

  constructor(private readonly clock: Clock) {}

  get busy(): boolean {
    return this.#current !== undefined;
  }

  /** Starts at once, whoever else is sending. A sender's own bytes follow each other. */
  transmit(sender: Sender, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const current = this.#current ?? this.#begin();
    const elapsed = Math.floor((this.clock.now() - current.startedAt) / BYTE_MS);
    const start = Math.max(
      Math.min(elapsed, current.bytes.length),
      current.passed,
      current.ends.get(sender) ?? 0,
    );
    bytes.forEach((byte, index) => {
      current.bytes[start + index] = (current.bytes[start + index] ?? IDLE_LEVEL) & byte;
    });
    current.ends.set(sender, start + bytes.length);
  }

  #begin(): Transmission {
    this.#current = { startedAt: this.clock.now(), bytes: [], passed: 0, ends: new Map() };
    this.#passUpTo(this.#current, 1);
    return this.#current;
  }

  #passUpTo(current: Transmission, count: number): void {
    const pass = (): void => {
      const senders = [...current.ends.keys()];
      const read = Uint8Array.from(current.bytes.slice(current.passed, count));
      const isOver = count === current.bytes.length;
      current.passed = count;
      if (isOver) this.#current = undefined;
      else this.#passUpTo(current, Math.min(count + BYTES_PER_READ, current.bytes.length));
      this.reads.next({ bytes: read, senders });
      if (isOver) this.bursts.next({ bytes: Uint8Array.from(current.bytes), senders });
    };
    this.clock.setTimeout(pass, current.startedAt + count * BYTE_MS - this.clock.now());
  }
}
